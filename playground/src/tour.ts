// The tour. Its pages are templates, which the build makes from docs/language.md.

import { byId } from "./dom";
import { EMPTY } from "./program";
import * as storage from "./storage";
import type { Shown } from "./tab";

/** The key of the latest step's title: for good, and for a tab while its tour is open. */
const PLACE = "hope-playground:tour";

export class Tour {
  private readonly panel = byId("tour", HTMLElement);
  private readonly button = byId("tour-button", HTMLButtonElement);
  private readonly steps = [...this.panel.querySelectorAll("template")];
  private index = Math.max(0, this.stepIn("localStorage"));

  constructor(private readonly open: (step: Shown) => void) {
    this.button.onclick = () => (this.panel.hidden ? this.go(this.index) : this.close());
    byId("tour-back", HTMLButtonElement).onclick = () => this.go(this.index - 1);
    byId("tour-next", HTMLButtonElement).onclick = () => this.go(this.index + 1);
    this.show(this.stepIn("sessionStorage"));
  }

  close(): void {
    this.panel.hidden = true;
    this.button.ariaExpanded = "false";
    storage.remove("sessionStorage", PLACE);
  }

  private stepIn(area: storage.Area): number {
    const title = storage.read(area, PLACE);
    return this.steps.findIndex((step) => step.title === title);
  }

  private go(index: number): void {
    const step = this.steps[index];
    if (!step) return;
    this.show(index);
    storage.write("localStorage", PLACE, step.title);
    storage.write("sessionStorage", PLACE, step.title);
    this.open({ program: { ...EMPTY, code: step.dataset.code ?? "" }, name: `Tour: ${step.title}` });
  }

  /** Shows a step's page, and leaves the editor as it is. */
  private show(index: number): void {
    const step = this.steps[index];
    if (!step) return;
    this.index = index;
    this.panel.hidden = false;
    this.button.ariaExpanded = "true";
    const text = byId("tour-text", HTMLElement);
    text.replaceChildren(step.content.cloneNode(true));
    text.scrollTop = 0;
    byId("tour-title", HTMLElement).textContent = step.title;
    byId("tour-place", HTMLElement).textContent = [index + 1, this.steps.length].join(" of ");
    byId("tour-back", HTMLElement).ariaDisabled = String(index === 0);
    byId("tour-next", HTMLElement).ariaDisabled = String(index === this.steps.length - 1);
  }
}
