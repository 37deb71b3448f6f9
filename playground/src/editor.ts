// The editor of Hope, with errors underlined and types on hover.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { linter, lintKeymap, type Diagnostic } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, lineNumbers, type Tooltip } from "@codemirror/view";
import { byId, textElement } from "./dom";
import { Engine } from "./engine";
import { colours, hope } from "./language";
import type { Program } from "./program";
import type { Remark } from "./protocol";

/** The milliseconds of quiet after which the text is looked at again. */
const PAUSE = 250;

export class Editor {
  private readonly view = new EditorView({ parent: byId("editor", HTMLElement) });
  private readonly engine = new Engine();
  private remarks: Remark[] = [];
  private isCheckDue = false;
  private timer?: number;

  constructor(
    private readonly program: () => Program,
    private readonly onEdit: () => void,
  ) {}

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts a new history too, so that undoing cannot turn one program into another. */
  set text(doc: string) {
    const extensions = [
      [hope, colours, lineNumbers(), history(), bracketMatching(), indentUnit.of("    ")],
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
      keymap.of(lintKeymap),
      linter(() => this.check(), { delay: PAUSE, needsRefresh: () => this.isCheckDue }),
      hoverTooltip((_, at) => this.tooltip(at), { hideOnChange: true }),
      EditorView.contentAttributes.of({ "aria-label": "Hope program" }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) this.onEdit();
        if (docChanged || selectionSet) this.describeLater();
      }),
    ];
    this.remarks = [];
    this.view.setState(EditorState.create({ doc, extensions }));
    this.describeLater();
  }

  /** For when the text has stayed, but its dialect has not. */
  checkAgain(): void {
    this.isCheckDue = true;
    this.view.dispatch({});
    this.isCheckDue = false;
  }

  private async check(): Promise<Diagnostic[]> {
    this.remarks = await this.engine.call("check", this.program()).catch(() => []);
    this.describeLater();
    return this.remarks.map(({ from, to, isError, heading, detail }) => ({
      from,
      to,
      severity: isError ? "error" : "warning",
      message: `${heading}\n${detail}`.trim(),
    }));
  }

  private hover(at: number): Promise<Remark | undefined> {
    return this.engine.call("hover", this.program(), at).catch(() => undefined);
  }

  private async tooltip(at: number): Promise<Tooltip | null> {
    const remark = await this.hover(at);
    if (!remark) return null;
    const dom = textElement("div", "hover", "");
    dom.append(textElement("code", "", remark.heading));
    if (remark.detail) dom.append(textElement("p", "", remark.detail));
    return { pos: remark.from, end: remark.to, above: true, create: () => ({ dom }) };
  }

  private describeLater(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.describe(), PAUSE);
  }

  /** A keyboard or a finger cannot hover, so what is at the cursor is also said below the text. */
  private async describe(): Promise<void> {
    const at = this.view.state.selection.main.head;
    const fault = this.remarks.find(({ from, to }) => from <= at && at <= to);
    const remark = fault ?? (await this.hover(at)) ?? this.remarks.find((it) => it.isError);
    const line = byId("at-cursor", HTMLElement);
    line.textContent = remark?.heading ?? "";
    line.classList.toggle("message", remark?.isError === true);
  }
}
