// The program's translation, kept up to date while it is in view.

import { StreamLanguage } from "@codemirror/language";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { changesTo } from "./changes";
import { byId, copy } from "./dom";
import { Engine, Stopped } from "./engine";
import { colours } from "./language";
import { notify } from "./notice";
import type { Program } from "./program";

/** The milliseconds of quiet after which the text is translated again. */
const PAUSE = 400;

export class RustPane {
  private readonly panel = byId("rust-panel", HTMLElement);
  private readonly optimised = byId("optimised", HTMLInputElement);
  private readonly copyButton = byId("copy", HTMLButtonElement);
  private readonly errors = byId("rust-errors", HTMLElement);
  private readonly engine = new Engine();
  private readonly view = new EditorView({
    parent: byId("rust", HTMLElement),
    extensions: [
      [StreamLanguage.define(rust), colours, lineNumbers(), EditorState.readOnly.of(true)],
      EditorView.contentAttributes.of({ "aria-label": "Generated Rust", inputmode: "none" }),
    ],
  });
  private timer?: number;

  constructor(private readonly program: () => Program) {
    this.optimised.onchange = () => void this.refresh();
    this.copyButton.onclick = () => void this.copy();
  }

  /** Empties the pane for another program. */
  reset(): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length } });
    void this.refresh();
  }

  refreshLater(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.refresh(), PAUSE);
  }

  async refresh(): Promise<void> {
    clearTimeout(this.timer);
    if (this.panel.hidden) return;
    if (this.engine.isBusy) this.engine.stop();
    this.panel.ariaBusy = "true";
    try {
      this.show(await this.engine.call("rust", this.program(), this.optimised.checked));
    } catch (error) {
      if (!(error instanceof Stopped)) this.show({ isRust: false, text: `error: ${(error as Error).message}\n` });
    }
  }

  private show({ isRust, text }: { isRust: boolean; text: string }): void {
    if (isRust) this.view.dispatch({ changes: changesTo(this.view.state.doc.toString(), text) });
    Object.assign(this.errors, { hidden: isRust, textContent: isRust ? "" : text });
    Object.assign(this.copyButton, { ariaDisabled: String(!isRust), textContent: "Copy" });
    this.panel.ariaBusy = "false";
  }

  private async copy(): Promise<void> {
    if (!this.errors.hidden) return;
    const { doc } = this.view.state;
    if (await copy(doc.toString())) {
      this.copyButton.textContent = "Copied";
    } else {
      this.view.dispatch({ selection: { anchor: 0, head: doc.length } });
      this.view.focus();
      notify("The browser has refused the clipboard. The Rust is selected, for you to copy.");
    }
  }
}
