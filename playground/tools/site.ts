// Writes dist/ from src/ and from the WebAssembly in generated/.

import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { examples, read, tour, type Step } from "./content";

function attribute(text: string): string {
  return `"${text.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`;
}

function template({ title, code, html }: Step): string {
  return `<template title=${attribute(title)} data-code=${attribute(code)}>${html}</template>`;
}

rmSync("dist", { recursive: true, force: true });
buildSync({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2022",
  define: { EXAMPLES: JSON.stringify(examples()) },
});
copyFileSync("generated/hope_bg.wasm", "dist/hope.wasm");
const steps = tour().map(template).join("\n");
writeFileSync("dist/index.html", read("playground/src/index.html").replace("<!-- steps -->", () => steps));
