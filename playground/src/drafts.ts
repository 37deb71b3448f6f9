// Keeps what the user has written. An example, a step of the tour or a link becomes a draft of its
// own at the first edit, so opening one replaces nothing.

import { isProgram, type Program } from "./program";

const PREFIX = "hope-playground:draft:";
const SHOWN = "hope-playground:shown";

/** What is in the editor. It has an id once it is a draft. */
export interface Shown {
  id?: string;
  program: Program;
}

export interface Draft extends Shown {
  id: string;
  edited: number;
}

export function newId(): string {
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** The latest first. */
export function allDrafts(): Draft[] {
  const ids = attempt(() => Object.keys(localStorage)) ?? [];
  const drafts = ids.filter((id) => id.startsWith(PREFIX)).flatMap((id) => readDraft(id) ?? []);
  return drafts.sort((a, b) => b.edited - a.edited);
}

export function readDraft(id: string): Draft | undefined {
  return parse(attempt(() => localStorage.getItem(id))) as Draft | undefined;
}

/** An empty program is forgotten. Says whether the browser has agreed. */
export function saveDraft(id: string, program: Program): boolean {
  const draft: Draft = { id, program, edited: Date.now() };
  const isSaved = attempt(() => {
    if (program.code.trim() === "") localStorage.removeItem(id);
    else localStorage.setItem(id, JSON.stringify(draft));
    return true;
  });
  return isSaved ?? false;
}

/** Each tab remembers its own, for when it is reloaded. */
export function rememberShown(shown: Shown): void {
  attempt(() => sessionStorage.setItem(SHOWN, JSON.stringify(shown)));
}

export function lastShown(): Shown | undefined {
  const shown = parse(attempt(() => sessionStorage.getItem(SHOWN)));
  // Another tab may have edited the draft since.
  return (shown?.id ? readDraft(shown.id) : undefined) ?? shown ?? allDrafts()[0];
}

function parse(json: string | null | undefined): Shown | undefined {
  const value = attempt(() => JSON.parse(json ?? "null") as Partial<Shown> | null);
  return isProgram(value?.program) ? (value as Shown) : undefined;
}

/** Storage may be full, forbidden or damaged, and the page works without it. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
