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

/** A stretch of the console's text. A `message` is an error, and a `notice` is the page's own. */
export interface Piece {
  kind: "output" | "message" | "note" | "entry" | "notice";
  text: string;
}

/** All that a new worker needs to take up a session. */
export interface Checkpoint {
  /** The last text of the editor that has loaded. */
  code: string;
  /** Entries that give the prompt what it has accepted since. */
  entries: string[];
}

/** What a worker does. A method of the session gives the entries of its checkpoint. */
export interface Methods {
  check: (program: Program) => Remark[];
  hover: (program: Program, at: number) => Remark | undefined;
  /** The words that may follow some text at the prompt. */
  completions: (program: Program, before: string) => string[];
  /** The program's Rust, or else its errors. */
  rust: (program: Program, isOptimised: boolean) => { isRust: boolean; text: string };
  /** The program in a file. */
  decode: (bytes: ArrayBuffer) => Program;
  /** Starts a session with the program's dialect, input and arguments. It shows and runs nothing. */
  start: (program: Program, from: Checkpoint) => string[];
  /** Takes the editor's text as `:reload` would, but runs nothing. There is no result after an error. */
  load: (code: string) => string[] | undefined;
  /** Runs the expressions of the text that has just loaded. */
  run: () => void;
  enter: (entry: string) => { waitsFor: "statement" | "rest" | "nothing"; entries: string[] };
  /** Forgets the statement begun so far. */
  cancel: () => string[];
}

export type Request = { module: WebAssembly.Module } | { method: keyof Methods; args: unknown[] };

export type Reply =
  | { type: "text"; pieces: Piece[]; hasDropped: boolean }
  | { type: "result"; value: unknown }
  | { type: "crash"; isTooDeep: boolean; reason: string };
