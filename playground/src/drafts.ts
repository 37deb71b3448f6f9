// The user's programs. A save replaces only the very draft that its caller has read, so a tab never
// saves over text that it has not shown.

import { isProgram, isSame, type Program } from "./program";
import * as storage from "./storage";

const STORED = "hope-playground:draft:";
const UNSAVED = "unsaved:";

/** A program of the user's. Its id is its key in the storage. */
export interface Draft {
  id: string;
  program: Program;
  /** When it last changed, in milliseconds since 1970. */
  edited: number;
  /** Without a name, it is called after its text. */
  name?: string;
}

export class Drafts {
  /** `unsaved` are those that the browser has refused, which only this tab has. */
  constructor(public unsaved: Draft[]) {}

  /** Every draft, the latest first. */
  all(): Draft[] {
    const ids = storage.keys("localStorage").filter((key) => key.startsWith(STORED));
    const drafts = [...this.unsaved, ...ids.flatMap((id) => this.find(id) ?? [])];
    return drafts.sort((one, other) => other.edited - one.edited);
  }

  find(id: string | undefined): Draft | undefined {
    if (!id?.startsWith(STORED)) return this.unsaved.find((draft) => draft.id === id);
    const stored = storage.read("localStorage", id);
    return isDraft(stored) ? stored : undefined;
  }

  /** A draft that has just this program. */
  holding(program: Program): Draft | undefined {
    return this.all().find((draft) => isSame(draft.program, program));
  }

  /** Whether a draft is still as it was when it was read. */
  isCurrent(draft: Draft): boolean {
    return JSON.stringify(this.find(draft.id)) === JSON.stringify(draft);
  }

  /** Saves a program in place of `old` if that is current, and otherwise as a new draft. */
  save(program: Program, name: string | undefined, old?: Draft): Draft {
    const id = old && !isUnsaved(old) && this.isCurrent(old) ? old.id : newId(STORED);
    const draft: Draft = { id, program, edited: Date.now(), name };
    this.unsaved = this.unsaved.filter((other) => other.id !== old?.id);
    if (storage.write("localStorage", id, draft)) return draft;
    draft.id = old && isUnsaved(old) ? old.id : newId(UNSAVED);
    this.unsaved.push(draft);
    return draft;
  }

  remove(draft: Draft): void {
    this.unsaved = this.unsaved.filter((other) => other.id !== draft.id);
    storage.remove("localStorage", draft.id);
  }

  /** The name, with a number after it if a draft is called so already. */
  unusedName(name: string): string {
    const used = new Set(this.all().map(title));
    let unused = name;
    for (let number = 2; used.has(unused); number++) unused = `${name} ${String(number)}`;
    return unused;
  }
}

export function isDraft(value: unknown): value is Draft {
  const { id, program, edited, name = "" } = Object(value) as Record<string, unknown>;
  return typeof id === "string" && isProgram(program) && typeof edited === "number" && typeof name === "string";
}

export function isUnsaved({ id }: Draft): boolean {
  return id.startsWith(UNSAVED);
}

/** A program's name, or else its opening comment, what it declares, or its first line. */
export function title({ name, program: { code } }: Pick<Draft, "name" | "program">): string {
  const comment = /^\s*![!\s]*?([^\s!].*)/.exec(code)?.[1];
  const declared = [...code.matchAll(/^(?:dec|data) +([^\s:,;]+)/gm)].map(([, word]) => word).join(", ");
  const text = comment ?? (declared || code);
  return name ?? /\S.{0,39}/u.exec(text)?.[0].trimEnd() ?? "Untitled";
}

function newId(prefix: string): string {
  return prefix + crypto.getRandomValues(new Uint32Array(2)).join("-");
}
