// The field at which statements are typed, with its history and completion.

import { byId } from "./dom";

/** The lines that the field grows to, before it scrolls. */
const MOST_ROWS = 8;

interface Listener {
  enter(entry: string): void;
  /** The words that may follow some text. */
  complete(before: string): Promise<string[]>;
  /** Shows the ways in which a word may go on. */
  list(words: string[]): void;
}

export class Prompt {
  private readonly field = byId("prompt", HTMLTextAreaElement);
  private readonly label = byId("prompt-sign", HTMLElement);
  /** Earlier entries, and last the text that was being typed when one of them was recalled. */
  private readonly history = [""];
  private recalled = 0;

  constructor(private readonly listener: Listener) {
    this.field.oninput = () => this.fit();
    this.field.onkeydown = (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
    };
  }

  get sign(): string {
    return this.label.textContent;
  }

  /** Shows whether the next entry continues a statement. */
  set continues(continues: boolean) {
    this.label.textContent = continues ? ".." : ">:";
    this.field.placeholder = continues ? "End with ; or press Ctrl+C" : "Try an expression, or :help";
  }

  /** Acts on a key, and says whether it has. */
  private press({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    if (shiftKey || ctrlKey || metaKey) return false;
    const { value, selectionStart: at } = this.field;
    const word = /[\p{L}\p{M}\p{N}_']+$|(?<=^:)$/u.exec(value.slice(0, at))?.[0];
    if (key === "Enter") this.enter();
    // With no word to complete, Tab moves on as it does anywhere else.
    else if (key === "Tab" && word !== undefined) void this.complete(word);
    else if (key === "ArrowUp" && !value.slice(0, at).includes("\n")) this.recall(-1);
    else if (key === "ArrowDown" && !value.includes("\n", at)) this.recall(1);
    else return false;
    return true;
  }

  private enter(): void {
    const entry = this.field.value;
    if (entry.trim() !== "") this.history.splice(-1, 1, entry, "");
    this.recalled = this.history.length - 1;
    this.field.value = "";
    this.fit();
    this.listener.enter(entry);
  }

  private recall(step: number): void {
    const entry = this.history[this.recalled + step];
    if (entry === undefined) return;
    if (this.recalled === this.history.length - 1) this.history[this.recalled] = this.field.value;
    this.recalled += step;
    this.field.value = entry;
    this.fit();
  }

  /** Adds what all the words that start so have in common, or else lists them. */
  private async complete(word: string): Promise<void> {
    const { value, selectionStart: at } = this.field;
    const offered = await this.listener.complete(value.slice(0, at));
    if (this.field.value !== value) return;
    const words = [...new Set(offered)].filter((name) => name.startsWith(word)).sort();
    let common = words[0] ?? word;
    while (!words.every((name) => name.startsWith(common))) common = common.slice(0, -1);
    if (common === word && words.length > 1) this.listener.list(words);
    this.field.setRangeText(common.slice(word.length), at, at, "end");
  }

  private fit(): void {
    this.field.rows = Math.min(MOST_ROWS, this.field.value.split("\n").length);
  }
}
