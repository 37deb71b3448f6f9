// The tour. Its pages are templates, which the build makes from docs/language.md.

import { byId } from "./dom";
import { EMPTY, type Program } from "./program";

export class Tour {
  private readonly panel = byId("tour", HTMLElement);
  private readonly button = byId("tour-button", HTMLButtonElement);
  private readonly steps = [...this.panel.querySelectorAll("template")];
  private index = 0;

  constructor(private readonly open: (program: Program) => void) {
    this.button.onclick = () => (this.panel.hidden ? this.go(this.index) : this.close());
    byId("tour-back", HTMLButtonElement).onclick = () => this.go(this.index - 1);
    byId("tour-next", HTMLButtonElement).onclick = () => this.go(this.index + 1);
  }

  close(): void {
    this.panel.hidden = true;
    this.button.ariaExpanded = "false";
  }

  private go(index: number): void {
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
    this.open({ ...EMPTY, code: step.dataset.code ?? "" });
  }
}
