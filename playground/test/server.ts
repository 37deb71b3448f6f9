// Serves dist/ as the plainest file server would, under a path, and finds the browsers.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";

const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

const server = createServer((request, response) => {
  const name = /^\/any\/path\/([\w.]*)$/.exec(request.url ?? "")?.[1];
  const file = `dist/${name === "" ? "index.html" : (name ?? "absent")}`;
  if (!existsSync(file)) return void response.writeHead(404).end();
  response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
  response.end(readFileSync(file));
});
await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));

server.unref();

export const HOME = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}/any/path/`;

export function onPath(program: string): string | undefined {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program)).find(existsSync);
}
