// Joins the output and the prompt to the session, which does one thing at a time.

import { byId } from "./dom";
import { Engine, Stopped } from "./engine";
import { Output } from "./output";
import type { Program } from "./program";
import { Prompt } from "./prompt";
import { Session } from "./session";

type Status = "" | "Running" | "Stopped" | "Finished";

export class Console {
  private readonly output = new Output();
  private readonly session = new Session((pieces, hasDropped) => this.output.add(pieces, hasDropped));
  /** The worker for completions, which need not wait for the session. */
  private readonly completer = new Engine();
  private readonly prompt = new Prompt({
    enter: (entry) => this.enter(entry),
    complete: (before) => this.complete(before),
    list: (words) => this.output.add([{ kind: "note", text: `${words.join("  ")}\n` }]),
  });
  /** What has been entered while the session was busy. */
  private waiting: string[] = [];
  private status: Status = "";

  constructor(private readonly program: () => Program) {}

  /** Starts afresh, for another program. */
  reset(): void {
    this.session.reset();
    this.output.clear();
    this.waiting = [];
    this.setStatus("");
  }

  run(): void {
    this.output.clear();
    this.waiting = [];
    void this.watch(this.session.run(this.program()));
  }

  /** Stops an evaluation, or else abandons a statement that has been begun. */
  stop(): void {
    if (this.status === "Running") {
      this.session.stop();
      this.waiting = [];
      this.output.finish();
      this.setStatus("Stopped");
    } else if (this.session.isMidStatement) {
      this.output.add([{ kind: "note", text: "note: that statement is abandoned\n" }]);
      void this.watch(this.session.cancel());
    }
  }

  private enter(entry: string): void {
    this.waiting.push(entry);
    this.takeWaiting();
  }

  private complete(before: string): Promise<string[]> {
    const program = this.program();
    const code = [program.code, ...this.session.definitions].join("\n;");
    return this.completer.call("completions", { ...program, code }, before).catch(() => []);
  }

  private async watch(work: Promise<void>): Promise<void> {
    this.setStatus("Running");
    try {
      await work;
    } catch (error) {
      if (error instanceof Stopped) return;
      this.session.stop();
      this.output.add([{ kind: "message", text: `error: ${(error as Error).message}\n` }]);
    }
    this.output.finish();
    this.setStatus("Finished");
    this.takeWaiting();
  }

  /** Starts on the next entry, if the session is free. */
  private takeWaiting(): void {
    while (this.status !== "Running") {
      const entry = this.waiting.shift();
      if (entry === undefined) return;
      if (entry.trim() === "" && !this.session.isMidStatement) continue;
      this.output.echo(`${this.prompt.sign} ${entry.replaceAll("\n", "\n.. ")}\n`);
      void this.watch(this.session.enter(this.program(), entry));
    }
  }

  private setStatus(status: Status): void {
    this.status = status;
    this.prompt.continues = this.session.isMidStatement;
    byId("status", HTMLElement).textContent = status;
    byId("stop", HTMLButtonElement).ariaDisabled = String(status !== "Running");
    byId("output", HTMLElement).ariaBusy = String(status === "Running");
  }
}
