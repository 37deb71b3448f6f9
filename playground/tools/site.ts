// Writes dist/ from src/ and from the WebAssembly in generated/.

import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { examples, read, tour, type Step } from "./content";
import { markdown, PAGES } from "./markdown";

function attribute(text: string): string {
  return `"${text.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`;
}

function template({ title, code, html }: Step): string {
  return `<template title=${attribute(title)} data-code=${attribute(code)}>${html}</template>`;
}

/** A page of src/, with each `<!-- name -->` replaced by some HTML. */
function filled(page: string, parts: Record<string, string>): string {
  return read(`playground/src/${page}`).replace(/<!-- (\w+) -->/g, (comment, name: string) => parts[name] ?? comment);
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
writeFileSync("dist/index.html", filled("index.html", { steps }));
const links = [...PAGES].map(([page, title]) => `<a href="${page}.html">${title}</a>`).join("\n");
for (const [page, title] of PAGES) {
  const text = markdown(page, "_self").parse(read(`docs/${page}.md`), { async: false });
  writeFileSync(`dist/${page}.html`, filled("manual.html", { title, links, text }));
}
