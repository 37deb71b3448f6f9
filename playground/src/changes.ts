// Replaces an editor's text by the least changes, so that its cursor and its scrolling stay put.

import { diff } from "@codemirror/merge";
import type { ChangeSpec } from "@codemirror/state";

/** The milliseconds after which a coarser answer will do. */
const PATIENCE = 100;

export function changesTo(old: string, text: string): ChangeSpec {
  const changes = diff(old, text, { timeout: PATIENCE });
  return changes.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: text.slice(fromB, toB) }));
}
