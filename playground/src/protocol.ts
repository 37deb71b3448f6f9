// What passes between the page and a worker.

import type { Program } from "./program";

/** An error, a warning or a type, for a part of the text. */
export interface Remark {
  from: number;
  to: number;
  isError: boolean;
  heading: string;
  detail: string;
}

export interface Piece {
  kind: "output" | "message" | "entry" | "notice";
  text: string;
}

export interface Methods {
  check: (program: Program) => Remark[];
  hover: (program: Program, at: number) => Remark | undefined;
  rust: (program: Program, isOptimised: boolean) => string;
  /** Starts a session by running the program. */
  run: (program: Program) => void;
  /** Starts a session that has the definitions of the program and of these entries. */
  restore: (program: Program, entries: string[]) => void;
  enter: (line: string) => void;
}

export type Request = { module: WebAssembly.Module } | { method: keyof Methods; args: unknown[] };

export type Reply =
  | { type: "text"; pieces: Piece[]; hasDropped: boolean }
  | { type: "result"; value: unknown }
  | { type: "crash"; isTooDeep: boolean; reason: string };
