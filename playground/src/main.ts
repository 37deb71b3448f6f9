// Joins the parts of the page, and decides which program is in the editor.

import { Console } from "./console";
import { byId } from "./dom";
import * as drafts from "./drafts";
import { Editor } from "./editor";
import { EMPTY, fromFragment, toFragment, type Program } from "./program";
import { RustPane } from "./rust";
import { Tour } from "./tour";

/** The build puts these in. The first is what a new visitor sees. */
declare const EXAMPLES: [name: string, program: Program][];

const dialect = byId("dialect", HTMLSelectElement);
const input = byId("input", HTMLTextAreaElement);
const args = byId("args", HTMLTextAreaElement);
const menu = byId("menu", HTMLSelectElement);
const tabs = ["output", "rust"].map((name) => ({
  tab: byId(`${name}-tab`, HTMLButtonElement),
  panel: byId(`${name}-panel`, HTMLElement),
}));

const editor = new Editor(program, edited);
const terminal = new Console(program);
const rust = new RustPane(program);
const tour = new Tour((step) => {
  open({ program: step });
  run();
});

/** The draft that edits go to, once there is one. */
let draftId: string | undefined;

function program(): Program {
  const chosen = dialect.value === "1980" ? "1980" : "hope";
  return { code: editor.text, dialect: chosen, input: input.value, args: args.value };
}

function display({ id, program }: drafts.Shown): void {
  draftId = id;
  dialect.value = program.dialect;
  input.value = program.input;
  args.value = program.args;
  editor.text = program.code;
  byId("inputs", HTMLDetailsElement).open = program.input + program.args !== "";
  notify("");
  void rust.refresh();
}

function open(shown: drafts.Shown): void {
  leaveLink();
  drafts.rememberShown(shown);
  display(shown);
  terminal.clear();
}

function openLink(): boolean {
  const linked = fromFragment(location.hash);
  if (!linked) return false;
  tour.close();
  display({ program: linked });
  const [own] = drafts.allDrafts();
  if (own) {
    notify("This program is from a link. Yours is kept in the menu.", "Back to mine", () => open(own));
  }
  run();
  return true;
}

/** Or a reload would bring the link's text back. */
function leaveLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function edited(): void {
  const isNew = draftId === undefined;
  draftId ??= drafts.newId();
  const isSaved = drafts.saveDraft(draftId, program());
  if (isNew) fillMenu();
  drafts.rememberShown({ id: draftId, program: program() });
  notify(isSaved ? "" : "This browser is not keeping your program. Share makes a link that holds it.");
  leaveLink();
  rust.refreshLater();
}

function notify(text: string, action = "", act?: () => void): void {
  byId("notice", HTMLElement).hidden = text === "";
  byId("notice-text", HTMLElement).textContent = text;
  const button = byId("notice-action", HTMLButtonElement);
  Object.assign(button, { hidden: !act, textContent: action, onclick: act });
}

function fillMenu(): void {
  const title = ({ code }: Program): string => /[^\s!].{0,39}/u.exec(code)?.[0] ?? "Untitled";
  const own = drafts.allDrafts().map((draft) => new Option(title(draft.program), draft.id));
  const group = byId("menu-drafts", HTMLOptGroupElement);
  group.replaceChildren(...own);
  group.hidden = own.length === 0;
}

function showTab(index: number): void {
  tabs.forEach(({ tab, panel }, own) => {
    panel.hidden = own !== index;
    tab.ariaSelected = String(own === index);
  });
  void rust.refresh();
}

function run(): void {
  showTab(0);
  terminal.run();
}

async function share(): Promise<void> {
  history.replaceState(null, "", toFragment(program()));
  try {
    await navigator.clipboard.writeText(location.href);
    notify("A link to this program is on the clipboard, and in the address bar.");
  } catch {
    notify("The address bar now holds a link to this program.");
  }
}

byId("run", HTMLButtonElement).onclick = run;
byId("stop", HTMLButtonElement).onclick = () => terminal.stop();
byId("share", HTMLButtonElement).onclick = () => void share();
byId("menu-examples", HTMLOptGroupElement).append(...EXAMPLES.map(([name]) => new Option(name)));
input.oninput = args.oninput = edited;
dialect.onchange = () => {
  edited();
  editor.checkAgain();
};
menu.onfocus = fillMenu;
menu.onchange = () => {
  const example = EXAMPLES.find(([name]) => name === menu.value)?.[1];
  const chosen = drafts.readDraft(menu.value) ?? { program: example ?? EMPTY };
  tour.close();
  open(chosen);
};
menu.onblur = () => (menu.selectedIndex = 0);
tabs.forEach(({ tab }, index) => {
  tab.onclick = () => showTab(index);
  tab.onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    showTab(1 - index);
    tabs[1 - index]?.tab.focus();
  };
});
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) run();
  if (key === "Escape") terminal.stop();
});
addEventListener("hashchange", openLink);
addEventListener("storage", ({ key }) => {
  const changed = key !== null && key === draftId ? drafts.readDraft(key) : undefined;
  if (changed) display(changed);
});

fillMenu();
if (!openLink()) display(drafts.lastShown() ?? { program: EXAMPLES[0]?.[1] ?? EMPTY });
