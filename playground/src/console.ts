// The output and the prompt, with the session behind them.

import { byId, textElement } from "./dom";
import { Engine, Stopped } from "./engine";
import { toFragment, type Program } from "./program";
import type { Piece } from "./protocol";
import { MOST_CHARACTERS, Tail } from "./tail";

const DROPPED = `Only the last ${MOST_CHARACTERS.toLocaleString("en")} characters are kept.\n`;

export class Console {
  private readonly output = byId("output", HTMLElement);
  private readonly prompt = byId("prompt", HTMLInputElement);
  private readonly engine = new Engine((pieces, hasDropped) => {
    if (hasDropped) this.tail.hasDropped = true;
    pieces.forEach((piece) => this.show(piece));
  });
  private tail = new Tail();
  private isDrawDue = false;
  /** How long the last drawing took. Waiting longer than that leaves time for the user. */
  private drawTime = 0;
  /** The program that the worker's session has, as a text that can be compared. */
  private loaded?: string;
  /** What has been entered since the last Run. A session that is lost gets it again. */
  private entries: string[] = [];
  private readonly history: string[] = [];
  private recalled = 0;

  constructor(private readonly program: () => Program) {
    byId("prompt-form", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      this.enter();
    };
    this.prompt.onkeydown = (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.recall(event.key === "ArrowUp" ? -1 : 1);
    };
  }

  clear(): void {
    // A new worker also gives back the memory that the last run took.
    this.engine.stop();
    this.loaded = undefined;
    this.entries = [];
    this.tail = new Tail();
    this.setStatus("");
    this.draw();
  }

  run(): void {
    this.clear();
    this.loaded = toFragment(this.program());
    void this.watch(this.engine.call("run", this.program()));
  }

  stop(): void {
    if (!this.engine.isBusy) return;
    this.engine.stop();
    this.loaded = undefined;
    this.setStatus("Stopped");
    this.draw();
  }

  private enter(): void {
    const line = this.prompt.value;
    if (line.trim() === "" || this.engine.isBusy) return;
    this.prompt.value = "";
    this.recalled = this.history.push(line);
    this.output.scrollTop = this.output.scrollHeight;
    this.show({ kind: "entry", text: `>: ${line}\n` });
    const program = this.program();
    const isStale = this.loaded !== toFragment(program);
    const restored = isStale ? this.engine.call("restore", program, [...this.entries]) : undefined;
    this.loaded = toFragment(program);
    this.entries.push(line);
    void this.watch(Promise.all([restored, this.engine.call("enter", line)]));
  }

  private recall(step: number): void {
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    this.prompt.value = this.history[this.recalled] ?? "";
  }

  private async watch(work: Promise<unknown>): Promise<void> {
    this.setStatus("Running");
    try {
      await work;
    } catch (error) {
      if (error instanceof Stopped) return;
      this.loaded = undefined;
      // The line that has brought the worker down would do so again.
      this.entries.pop();
      this.show({ kind: "message", text: `error: ${(error as Error).message}\n` });
    }
    this.draw();
    this.setStatus("Finished");
  }

  private setStatus(status: "" | "Running" | "Stopped" | "Finished"): void {
    byId("status", HTMLElement).textContent = status;
    byId("stop", HTMLButtonElement).ariaDisabled = String(status !== "Running");
    this.output.ariaBusy = String(status === "Running");
  }

  private show(piece: Piece): void {
    this.tail.add(piece);
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    const drawInFrame = (): void => {
      this.isDrawDue = false;
      this.draw();
    };
    setTimeout(() => requestAnimationFrame(drawInFrame), 4 * this.drawTime);
  }

  private draw(): void {
    const [start, { output, tail }] = [performance.now(), this];
    const isAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 30;
    tail.trim();
    const notice: Piece[] = tail.hasDropped ? [{ kind: "notice", text: DROPPED }] : [];
    const pieces = [...notice, ...tail.pieces];
    output.replaceChildren(...pieces.map(({ kind, text }) => textElement("div", kind, text)));
    const height = output.scrollHeight;
    if (isAtEnd) output.scrollTop = height;
    this.drawTime = performance.now() - start;
  }
}
