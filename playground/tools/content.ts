// The examples and the tour, read from the repository so that there is one text to keep.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { Token, Tokens } from "marked";
import type { Program } from "../src/program";
import { markdown } from "./markdown";

export const ROOT = new URL("../../", import.meta.url);

export interface Step {
  title: string;
  html: string;
  code: string;
  /** What the manual says that the code prints. */
  output: string;
}

export function read(path: string): string {
  return readFileSync(new URL(path, ROOT), "utf8");
}

/** The text of a file that stands beside a program, such as its `.stdin`, or else nothing. */
export function sidecar(path: string, suffix: string): string {
  const beside = path.replace(/hop$/, suffix);
  return existsSync(new URL(beside, ROOT)) ? read(beside) : "";
}

export function programsIn(folder: string): string[] {
  const names = readdirSync(new URL(folder, ROOT)).filter((name) => name.endsWith(".hop"));
  return names.sort().map((name) => `${folder}/${name}`);
}

export function programAt(path: string): Program {
  const dialect = sidecar(path, "flags").includes("1980") ? "1980" : "hope";
  return { code: read(path), dialect, input: sidecar(path, "stdin"), args: sidecar(path, "args") };
}

export function examples(): { name: string; program: Program }[] {
  const title = (path: string): string =>
    path.replace(/^.*\/|\.hop$/g, "").replaceAll("_", " ").replace(/^./, (initial) => initial.toUpperCase());
  const paths = ["playground/src/welcome.hop", ...programsIn("examples")];
  return paths.map((path) => ({ name: title(path), program: programAt(path) }));
}

/** A step for each section that has a program, and needs no second file. */
export function tour(): Step[] {
  const marked = markdown("language", "_blank");
  const sections: { title: string; tokens: Token[] }[] = [];
  for (const token of marked.lexer(read("docs/language.md"))) {
    if (token.type === "heading") sections.push({ title: (token as Tokens.Heading).text, tokens: [] });
    else sections.at(-1)?.tokens.push(token);
  }
  const steps: Step[] = [];
  for (const { title, tokens } of sections) {
    const blocks = tokens.filter((token): token is Tokens.Code => token.type === "code");
    const texts = (...kinds: string[]): string[] =>
      blocks.filter(({ lang = "" }) => kinds.includes(lang)).map(({ text }) => text + "\n");
    const code = texts("hope", "hope continued");
    if (code.length === 0 || blocks.some(({ lang }) => lang?.includes("file="))) continue;
    const earlier = texts("hope").length === 0 ? steps.at(-1) : undefined;
    steps.push({
      title,
      html: marked.parser(tokens.filter((token) => token.type !== "code")),
      code: [...(earlier ? [earlier.code] : []), ...code].join("\n"),
      output: [earlier?.output, ...texts("output")].join(""),
    });
  }
  return steps;
}
