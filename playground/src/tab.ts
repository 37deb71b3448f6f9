// What a tab remembers for when it is reloaded.

import { isDraft, type Draft } from "./drafts";
import { isProgram, type Program } from "./program";
import * as storage from "./storage";

const KEY = "hope-playground:shown";

/** A program to show. It has an id if it is a draft. */
export interface Shown {
  program: Program;
  id?: string;
  name?: string;
}

export interface Memory extends Shown {
  /** The drafts that the browser has refused to store. */
  unsaved: Draft[];
}

export function remember(memory: Memory): void {
  // The tab's history outlasts a reload even where all storage is forbidden.
  const state = storage.write("sessionStorage", KEY, memory) ? null : memory;
  if (state ?? history.state) storage.attempt(() => history.replaceState(state, ""));
}

export function recall(): Memory | undefined {
  const memory = Object(history.state ?? storage.read("sessionStorage", KEY)) as Partial<Memory>;
  if (!isProgram(memory.program)) return undefined;
  return { ...memory, program: memory.program, unsaved: memory.unsaved?.filter(isDraft) ?? [] };
}
