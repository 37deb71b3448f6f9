// Serves dist/ as the plainest file server would, under a path, to a real Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { chromium, type BrowserContextOptions, type Page } from "playwright-core";
import { EMPTY, toFragment, type Program } from "../src/program";

const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

const server = createServer((request, response) => {
  const name = /^\/any\/path\/([\w.]*)$/.exec(request.url ?? "")?.[1];
  const file = `dist/${name === "" ? "index.html" : (name ?? "absent")}`;
  if (!existsSync(file)) return void response.writeHead(404).end();
  response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
  response.end(readFileSync(file));
});
await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));

export const HOME = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}/any/path/`;

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
  args: ["--disable-gpu", "--disable-quic"],
});

export async function close(): Promise<void> {
  await browser.close();
  server.close();
}

/** A new visitor. The page must raise no error, and ask for nothing from elsewhere. */
export async function visit(
  act: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): Promise<void> {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(120_000);
  const [page, faults] = [await context.newPage(), new Array<string>()];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith("data:") && !url.startsWith(HOME)) faults.push(url);
  });
  try {
    await page.goto(HOME);
    await act(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

export async function type(page: Page, code: string): Promise<void> {
  await page.getByLabel("Hope program").click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(code);
}

export async function editorText(page: Page): Promise<string> {
  return (await page.locator("#editor .cm-line").allTextContents()).join("\n");
}

/** What the run has printed, once it has finished. */
export async function result(page: Page): Promise<{ output: string; messages: string }> {
  await page.locator("#status", { hasText: "Finished" }).waitFor();
  const [output, messages] = await Promise.all([
    page.locator("#output .output").allTextContents(),
    page.locator("#output .message").allTextContents(),
  ]);
  return { output: output.join(""), messages: messages.join("") };
}

export async function start(page: Page, code: string): Promise<void> {
  await type(page, code);
  await page.getByRole("button", { name: "Run" }).click();
}

/** Returns once the page has seen the link. */
export async function follow(page: Page, program: Partial<Program>): Promise<void> {
  await page.evaluate(
    (fragment) =>
      new Promise((resolve) => {
        addEventListener("hashchange", resolve, { once: true });
        location.hash = fragment;
      }),
    toFragment({ ...EMPTY, ...program }),
  );
}

export async function enter(page: Page, line: string): Promise<string> {
  await page.getByLabel("Prompt").fill(line);
  await page.keyboard.press("Enter");
  await result(page);
  return (await page.locator("#output > :last-child").textContent()) ?? "";
}
