// The menu of examples and drafts, and the bar that names the program in the editor.

import { byId } from "./dom";
import { isUnsaved, title, type Draft } from "./drafts";
import { EMPTY, type Program } from "./program";
import type { Shown } from "./tab";
import type { Workspace } from "./workspace";

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });

export class Menu {
  private readonly name = byId("name", HTMLInputElement);

  constructor(
    private readonly workspace: Workspace,
    examples: Shown[],
    open: (chosen: Shown) => void,
  ) {
    const menu = byId("menu", HTMLSelectElement);
    byId("menu-examples", HTMLOptGroupElement).append(...examples.map(({ name }) => new Option(name)));
    menu.onchange = () => {
      const chosen = workspace.drafts.find(menu.value) ?? examples.find(({ name }) => name === menu.value);
      menu.selectedIndex = 0;
      open(chosen ?? { program: EMPTY });
    };
    // On a closed menu, an arrow key would choose the next entry at once.
    menu.onkeydown = (event) => {
      if (!event.key.startsWith("Arrow") || !("showPicker" in menu)) return;
      event.preventDefault();
      menu.showPicker();
    };
    this.name.oninput = () => workspace.rename(this.name.value);
    byId("delete", HTMLButtonElement).onclick = () => workspace.remove();
  }

  /** Brings the menu and the bar up to date, given the program in the editor. */
  draw(program: Program): void {
    const { draft, drafts, name = "" } = this.workspace;
    const group = byId("menu-drafts", HTMLOptGroupElement);
    group.replaceChildren(...drafts.all().map((listed) => new Option(label(listed), listed.id)));
    group.hidden = group.childElementCount === 0;
    if (this.name.value.trim() !== name) this.name.value = name;
    this.name.placeholder = title({ program });
    const saved = byId("saved", HTMLElement);
    saved.textContent = draft ? state(draft) : "";
    saved.classList.toggle("message", draft !== undefined && isUnsaved(draft));
    byId("delete", HTMLButtonElement).ariaDisabled = String(!draft);
  }
}

function label(draft: Draft): string {
  return `${title(draft)} · ${isUnsaved(draft) ? "not saved · " : ""}${DATE.format(draft.edited)}`;
}

function state(draft: Draft): string {
  const day = DAY.format(draft.edited);
  return isUnsaved(draft) ? "Not saved" : `Saved ${day === DAY.format() ? TIME.format(draft.edited) : day}`;
}
