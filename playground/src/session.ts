// The session in a worker. The editor's text is its loaded file, and is reloaded when it changes.
//
// Stopping ends the worker, so the page keeps a checkpoint from which the next one carries on.

import { Engine, Stopped } from "./engine";
import type { Program } from "./program";
import type { Checkpoint, Piece } from "./protocol";

export class Session {
  private readonly engine: Engine;
  private checkpoint: Checkpoint = { code: "", entries: [] };
  /** The dialect of the checkpoint. */
  private dialect?: Program["dialect"];
  /** The input and the arguments that the worker's session has, as one text, if it has started. */
  private settings?: string;
  /** The last text whose errors have been shown. */
  private refused?: string;
  /** Whether a statement has been begun, and not finished. */
  isMidStatement = false;

  constructor(private readonly show: (pieces: Piece[], hasDropped?: boolean) => void) {
    this.engine = new Engine(show);
  }

  /** The statements that the prompt has accepted. */
  get definitions(): string[] {
    return this.checkpoint.entries.filter((entry) => !entry.startsWith(":"));
  }

  /** Ends the worker and whatever it is doing, which also gives back its memory. */
  stop(): void {
    this.engine.stop();
    this.settings = undefined;
    this.isMidStatement = false;
  }

  /** Forgets everything. */
  reset(): void {
    this.stop();
    this.checkpoint = { code: "", entries: [] };
    this.refused = undefined;
  }

  async run(program: Program): Promise<void> {
    this.stop();
    await this.start(program);
    if (await this.load(program.code)) await this.engine.call("run");
  }

  async enter(program: Program, entry: string): Promise<void> {
    if (!this.isMidStatement) await this.follow(program);
    // If it is stopped, what it has defined by then must come back.
    const { entries: soFar } = this.checkpoint;
    soFar.push(entry);
    const { waitsFor, entries } = await this.engine.call("enter", entry).catch((error: unknown) => {
      // An entry that has brought the worker down would do so again.
      if (!(error instanceof Stopped)) soFar.pop();
      throw error;
    });
    this.isMidStatement = waitsFor === "rest";
    if (waitsFor === "statement") this.checkpoint.entries = entries;
    if (waitsFor === "nothing") {
      this.reset();
      this.note("the session has ended, and the next starts with only the editor's text");
    }
  }

  /** Forgets the statement begun so far. */
  async cancel(): Promise<void> {
    this.isMidStatement = false;
    this.checkpoint.entries = await this.engine.call("cancel");
  }

  /** Brings the session up to date with the editor. */
  private async follow(program: Program): Promise<void> {
    await this.start(program);
    const { code } = program;
    if (code === this.checkpoint.code || (code !== this.refused && (await this.load(code)))) return;
    const kept = this.checkpoint.code === "" ? "none of its definitions" : "an earlier text";
    this.note(`the editor's text has errors, so the prompt has ${kept}`);
  }

  /** Starts a worker from the checkpoint, unless the one at hand suits the program. */
  private async start(program: Program): Promise<void> {
    if (program.dialect !== this.dialect) {
      for (const typed of this.definitions) this.note(`dropped \`${typed}\`, since the dialect has changed`);
      this.reset();
      this.dialect = program.dialect;
    }
    const settings = JSON.stringify([program.input, program.args]);
    if (settings === this.settings) return;
    this.stop();
    this.checkpoint.entries = await this.engine.call("start", program, this.checkpoint);
    this.settings = settings;
  }

  private async load(code: string): Promise<boolean> {
    const entries = await this.engine.call("load", code);
    if (entries) this.checkpoint = { code, entries };
    this.refused = entries ? undefined : code;
    return entries !== undefined;
  }

  private note(text: string): void {
    this.show([{ kind: "note", text: `note: ${text}\n` }]);
  }
}
