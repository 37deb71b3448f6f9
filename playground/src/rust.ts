// The program's translation, kept up to date while it is in view.

import { StreamLanguage } from "@codemirror/language";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { byId } from "./dom";
import { Engine, Stopped } from "./engine";
import { colours } from "./language";
import type { Program } from "./program";

const PAUSE = 400;

export class RustPane {
  private readonly panel = byId("rust-panel", HTMLElement);
  private readonly optimised = byId("optimised", HTMLInputElement);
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
  }

  refreshLater(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.refresh(), PAUSE);
  }

  async refresh(): Promise<void> {
    if (this.panel.hidden) return;
    if (this.engine.isBusy) this.engine.stop();
    this.panel.ariaBusy = "true";
    let insert: string;
    try {
      insert = await this.engine.call("rust", this.program(), this.optimised.checked);
    } catch (error) {
      if (error instanceof Stopped) return;
      insert = `// error: ${(error as Error).message}\n`;
    }
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    this.panel.ariaBusy = "false";
  }
}
