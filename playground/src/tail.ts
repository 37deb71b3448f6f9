// The end of a text that may be endless.

import type { Piece } from "./protocol";

export const MOST_CHARACTERS = 100_000;
const MOST_PIECES = 2_000;

export class Tail {
  pieces: Piece[] = [];
  hasDropped = false;
  private length = 0;

  add({ kind, text }: Piece): void {
    if (text === "") return;
    const last = this.pieces.at(-1);
    if (last?.kind === kind) last.text += text;
    else this.pieces.push({ kind, text });
    this.length += text.length;
    // Trimming copies, so it waits until there is plenty to drop.
    if (this.length > 2 * MOST_CHARACTERS) this.trim();
  }

  trim(): void {
    for (let first = this.pieces[0]; first; first = this.pieces[0]) {
      const excess = this.pieces.length > MOST_PIECES ? Infinity : this.length - MOST_CHARACTERS;
      if (excess <= 0) return;
      const rest = first.text.slice(excess);
      this.length -= first.text.length - rest.length;
      this.hasDropped = true;
      if (rest === "") this.pieces.shift();
      else first.text = rest;
    }
  }
}
