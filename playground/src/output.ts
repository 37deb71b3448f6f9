// Draws the end of the session's text.

import { byId, textElement } from "./dom";
import type { Piece } from "./protocol";
import { MOST_CHARACTERS, Tail } from "./tail";

const DROPPED = `Only the last ${MOST_CHARACTERS.toLocaleString("en")} characters are kept.\n`;

/** In characters. In some scripts, the time to lay out a block grows with the square of its length. */
const LONGEST_BLOCK = 1000;
/** As much of a line as fits a block, ending at a space if it has one. */
const STRETCH = new RegExp(`[^]{1,${String(LONGEST_BLOCK)}}(?:$|(?<=\\s))|[^]{1,${String(LONGEST_BLOCK)}}`, "gu");

export class Output {
  private readonly element = byId("output", HTMLElement);
  private tail = new Tail();
  private isDrawDue = false;
  /** How long the last drawing took. Waiting longer than that leaves time for the user. */
  private drawTime = 0;
  /** How far the pane could scroll after the last drawing, in pixels. */
  private end = 0;

  clear(): void {
    this.tail = new Tail();
    this.draw();
  }

  /** Adds some text, to be drawn soon. `hasDropped` says that some was lost before it. */
  add(pieces: Piece[], hasDropped = false): void {
    this.tail.hasDropped ||= hasDropped;
    pieces.forEach((piece) => this.tail.add(piece));
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    const drawIfDue = (): void => {
      if (this.isDrawDue) this.draw();
    };
    setTimeout(() => requestAnimationFrame(drawIfDue), 4 * this.drawTime);
  }

  /** Adds what the user has entered, and brings it into view. */
  echo(text: string): void {
    this.element.scrollTo(0, this.element.scrollHeight);
    this.add([{ kind: "entry", text }]);
  }

  /** Draws what is left. If the view is following the text, it goes back to the first new error. */
  finish(): void {
    this.draw();
    const pieces = [...this.element.children];
    const latest = pieces.slice(pieces.findLastIndex((piece) => piece.matches(".entry")) + 1);
    const error = latest.find((piece) => piece.matches(".message"));
    if (error instanceof HTMLElement && this.isAtEnd()) this.element.scrollTop = error.offsetTop;
  }

  private isAtEnd(): boolean {
    const { scrollTop, scrollHeight, clientHeight } = this.element;
    // The pane may have shrunk or grown since.
    return scrollTop > Math.min(this.end, scrollHeight - clientHeight) - 30;
  }

  private draw(): void {
    const [start, wasAtEnd, { element, tail }] = [performance.now(), this.isAtEnd(), this];
    this.isDrawDue = false;
    tail.trim();
    const notice: Piece[] = tail.hasDropped ? [{ kind: "notice", text: DROPPED }] : [];
    element.replaceChildren(...[...notice, ...tail.pieces].map(render));
    this.end = element.scrollHeight - element.clientHeight;
    if (wasAtEnd) element.scrollTop = this.end;
    this.drawTime = performance.now() - start;
  }
}

/** A piece as a run of short blocks, each of lines that wrap or of lines that do not. */
function render({ kind, text }: Piece): HTMLElement {
  const blocks: { wraps: boolean; text: string }[] = [];
  for (const line of text.split(/(?<=\n)/)) {
    const wraps = mayWrap(kind, line);
    for (const stretch of line.match(STRETCH) ?? []) {
      const last = blocks.at(-1);
      if (last?.wraps === wraps && last.text.length + stretch.length <= LONGEST_BLOCK) last.text += stretch;
      else blocks.push({ wraps, text: stretch });
    }
  }
  const element = textElement("div", kind, "");
  element.append(...blocks.map((block) => textElement("span", block.wraps ? "wraps" : "", block.text)));
  return element;
}

/** Whether a line is a sentence or a value. Quoted source, traces and pictures have columns that matter. */
function mayWrap(kind: Piece["kind"], line: string): boolean {
  if (line.length > LONGEST_BLOCK) return true;
  return kind === "output" ? /^>> |^\p{Lu}.* \S*[\p{L}`]\.\n$/u.test(line) : !/^[ \d.]* \|/.test(line);
}
