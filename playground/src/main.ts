// Joins the parts of the page.

import { Console } from "./console";
import { byId, hasSelection } from "./dom";
import { title } from "./drafts";
import { Editor } from "./editor";
import { Menu } from "./menu";
import { EMPTY, type Program } from "./program";
import { RustPane } from "./rust";
import type { Shown } from "./tab";
import { Tour } from "./tour";
import { download, readFile, share } from "./transfer";
import { Workspace } from "./workspace";

/** The examples, which the build puts in. The first is what a new visitor sees. */
declare const EXAMPLES: Shown[];

const dialect = byId("dialect", HTMLSelectElement);
const input = byId("input", HTMLTextAreaElement);
const args = byId("args", HTMLTextAreaElement);
const file = byId("file", HTMLInputElement);
const tabs = ["output", "rust"].map((name) => ({
  tab: byId(`${name}-tab`, HTMLButtonElement),
  panel: byId(`${name}-panel`, HTMLElement),
}));

const editor = new Editor(program, (isReplaced) => (isReplaced ? workspace.replace() : workspace.edit()));
const terminal = new Console(program);
const rust = new RustPane(program);
const workspace = new Workspace(
  {
    read: program,
    open(opened) {
      setFields(opened);
      byId("inputs", HTMLDetailsElement).open = opened.input + opened.args !== "";
      editor.open(opened.code);
      terminal.reset();
      rust.reset();
    },
    update(updated) {
      setFields(updated);
      editor.update(updated.code);
    },
    changed() {
      menu.draw(program());
      rust.refreshLater();
    },
  },
  EXAMPLES[0] ?? { program: EMPTY },
);
const menu: Menu = new Menu(workspace, EXAMPLES, (chosen) => {
  tour.close();
  workspace.open(chosen);
  // A phone's keyboard would cover a program that is there to be read.
  if (chosen.program === EMPTY || !matchMedia("(pointer: coarse)").matches) editor.focus();
});
const tour = new Tour((step) => {
  workspace.open(step);
  run();
});

function program(): Program {
  const chosen = dialect.value === "1980" ? "1980" : "hope";
  return { code: editor.text, dialect: chosen, input: input.value, args: args.value };
}

function setFields(shown: Program): void {
  dialect.value = shown.dialect;
  input.value = shown.input;
  args.value = shown.args;
}

function followAddress(): void {
  if (!workspace.followAddress()) return;
  tour.close();
  run();
}

async function openFile(): Promise<void> {
  const chosen = file.files?.[0];
  const opened = chosen && (await readFile(chosen));
  // Or choosing the same file again would be no change.
  file.value = "";
  if (!opened) return;
  tour.close();
  workspace.add(opened);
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

byId("run", HTMLButtonElement).onclick = run;
byId("stop", HTMLButtonElement).onclick = () => terminal.stop();
byId("share", HTMLButtonElement).onclick = () => void share(program());
byId("open", HTMLButtonElement).onclick = () => file.click();
byId("download", HTMLButtonElement).onclick = () =>
  download(editor.text, title({ name: workspace.name, program: program() }));
file.onchange = () => void openFile();
input.oninput = args.oninput = () => workspace.edit();
dialect.onchange = () => {
  workspace.edit();
  editor.checkAgain();
};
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
  if (key === "Escape" || (key === "c" && ctrlKey && !hasSelection())) terminal.stop();
});
addEventListener("hashchange", followAddress);

workspace.resume();
followAddress();
