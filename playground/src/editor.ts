// The editor of Hope, with errors underlined and types on hover.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { linter, lintKeymap, type Diagnostic } from "@codemirror/lint";
import { EditorState, Transaction } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, lineNumbers, type Tooltip } from "@codemirror/view";
import { changesTo } from "./changes";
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

  /** `onEdit` hears of the user's edits, and whether one has done away with the whole text. */
  constructor(
    private readonly program: () => Program,
    private readonly onEdit: (isReplaced: boolean) => void,
  ) {}

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Shows another program, with a history of its own. */
  open(doc: string): void {
    const extensions = [
      [hope, colours, lineNumbers(), history(), bracketMatching(), indentUnit.of("    ")],
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
      keymap.of(lintKeymap),
      linter(() => this.check(), { delay: PAUSE, needsRefresh: () => this.isCheckDue }),
      hoverTooltip((_, at) => this.tooltip(at), { hideOnChange: true }),
      EditorView.contentAttributes.of({ "aria-label": "Hope program" }),
      EditorView.updateListener.of(({ docChanged, selectionSet, transactions }) => {
        const edits = transactions.filter((edit) => edit.docChanged && !edit.annotation(Transaction.remote));
        if (edits.length > 0) this.onEdit(edits.some(replacesAll));
        if (docChanged || selectionSet) this.describeLater();
      }),
    ];
    this.remarks = [];
    this.view.setState(EditorState.create({ doc, extensions }));
    this.describeLater();
  }

  /** Shows another tab's edit, which can be undone here. */
  update(text: string): void {
    this.view.dispatch({ changes: changesTo(this.text, text), annotations: Transaction.remote.of(true) });
    this.checkAgain();
  }

  focus(): void {
    this.view.focus();
  }

  /** Checks the text though it has not changed, since its dialect may have. */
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

  /** Says below the text what is at the cursor, since a keyboard or a finger cannot hover. */
  private async describe(): Promise<void> {
    const at = this.view.state.selection.main.head;
    const fault = this.remarks.find(({ from, to }) => from <= at && at <= to);
    const remark = fault ?? (await this.hover(at)) ?? this.remarks.find(({ isError }) => isError);
    const line = byId("at-cursor", HTMLElement);
    line.textContent = remark?.heading ?? "";
    line.classList.toggle("message", remark?.isError === true);
  }
}

/** Whether an edit removes or overwrites all of a text at once. Deleting its last letter does not. */
function replacesAll(edit: Transaction): boolean {
  const old = edit.startState.doc.toString();
  const [start, end] = [old.search(/\S/), old.trimEnd().length];
  // Typing over a selection may leave out of its change whatever both texts happen to share.
  const ranges: { from: number; to: number }[] = edit.isUserEvent("input") ? [edit.startState.selection.main] : [];
  edit.changes.iterChangedRanges((from, to) => ranges.push({ from, to }));
  const isCovered = ranges.some(({ from, to }) => from <= start && end <= to);
  return isCovered && end - start > 1 && !edit.newDoc.toString().includes(old.trim());
}
