// Decides which program is shown, and which draft an edit goes to.
//
// An example, a step of the tour or a link becomes a draft at its first edit. An edit that replaces
// the whole text starts another draft. A tab follows what other tabs do to the draft that it shows.

import { Drafts, isUnsaved, title, type Draft } from "./drafts";
import { expireNotice, notify } from "./notice";
import { EMPTY, fromFragment, isSame, type Program } from "./program";
import { recall, remember, type Shown } from "./tab";

const NOT_KEPT = "This browser's storage is full or blocked, so your program is only in this tab. Download it to keep it.";

/** The part of the page that holds a program. */
export interface View {
  read(): Program;
  /** Shows another program. */
  open(program: Program): void;
  /** Shows a later text of the same program. */
  update(program: Program): void;
  /** Called after any change to the program, its name or the drafts. */
  changed(): void;
}

export class Workspace {
  private readonly memory = recall();
  readonly drafts = new Drafts(this.memory?.unsaved ?? []);
  /** The draft that edits go to, as this tab last showed it. */
  draft?: Draft;
  name?: string;
  /** The program as it was opened, while it is no draft. */
  private original = EMPTY;
  /** The draft whose whole text was last cut or overwritten. */
  private replacedId?: string;
  /** Shows again what the link that is now shown has taken the place of. */
  private leaveLink?: () => void;

  /** `welcome` is for a visitor who has no draft. */
  constructor(
    private readonly view: View,
    private readonly welcome: Shown,
  ) {
    addEventListener("storage", () => this.catchUp());
    // A page that Back restores has heard no `storage` event meanwhile.
    addEventListener("pageshow", () => this.catchUp());
    addEventListener("beforeunload", (event) => {
      this.rememberTab();
      if (this.drafts.unsaved.length > 0) event.preventDefault();
    });
  }

  /** Shows what the tab had before it was reloaded, or else the latest draft. */
  resume(): void {
    this.show(this.memory ?? this.drafts.all()[0] ?? this.welcome);
  }

  /** Shows a draft as it is now, or a program that is none. */
  open(shown: Shown): void {
    clearAddress();
    this.show(shown);
    if (this.draft && isUnsaved(this.draft)) this.save();
  }

  /** Makes a draft of a program, unless there is one that has it, and shows that. */
  add({ program, name }: Shown): void {
    const unused = name && this.drafts.unusedName(name);
    this.open(this.drafts.holding(program) ?? this.drafts.save(program, unused));
  }

  /** Shows the program in the address, and says whether there is one. */
  followAddress(): boolean {
    const [linked, before] = [fromFragment(location.hash), this.shown()];
    if (!linked) {
      this.leaveLink?.();
      return false;
    }
    // A link that the user has shared is their own program.
    const own = isSame(linked, before.program) && before.name ? before : this.drafts.holding(linked);
    const leaveLink = this.leaveLink ?? (() => this.open(before));
    this.show(own ?? { program: linked });
    this.leaveLink = leaveLink;
    const mine = this.drafts.find(before.id) ?? this.drafts.all()[0];
    if (mine && !own) {
      const place = isUnsaved(mine) ? "is in the menu, but only until this tab closes" : "is kept in the menu";
      notify(`This program is from a link. Yours ${place}.`, { action: ["Back to mine", () => this.open(mine)] });
    }
    return true;
  }

  /** Saves what the user has just done to the text, the input, the arguments or the dialect. */
  edit(): void {
    expireNotice();
    const program = this.view.read();
    const replaced = this.drafts.find(this.replacedId);
    if (this.draft) this.save();
    // The text that was cut has been put back.
    else if (replaced && isSame(replaced.program, program)) this.replace();
    else if (isSame({ ...program, dialect: this.original.dialect }, this.original)) this.afterEdit();
    else this.save();
  }

  /** Starts another program, since the user has cut or overwritten the whole text. */
  replace(): void {
    const [old, program] = [this.draft, this.view.read()];
    this.draft = this.drafts.holding(program);
    this.name = this.draft?.name;
    this.original = program;
    this.replacedId = old?.id;
    notify("");
    if (old && !this.draft) {
      const text = `The text that was here is in the menu as “${title(old)}”.`;
      notify(text, { action: ["Back to it", () => this.open(old)], lasts: true });
    }
    if (this.draft ?? program.code.trim() === "") this.afterEdit();
    else this.save();
  }

  rename(name: string): void {
    this.name = name.trim() || undefined;
    this.save();
  }

  /** Deletes the draft that is shown. No other takes its place, so a second click deletes nothing. */
  remove(): void {
    const { draft } = this;
    this.catchUp();
    if (!draft || draft !== this.draft) return;
    this.drafts.remove(draft);
    this.open({ program: EMPTY });
    notify(`“${title(draft)}” is deleted.`, { action: ["Undo", () => this.add(draft)], lasts: true });
  }

  private shown(): Shown {
    return { id: this.draft?.id, program: this.view.read(), name: this.name };
  }

  /** Shows a program. A draft is read again, since another tab may have changed it. */
  private show(shown: Shown): void {
    this.draft = this.drafts.find(shown.id);
    const { program, name } = this.draft ?? shown;
    this.name = name;
    this.leaveLink = undefined;
    this.view.open(program);
    this.original = this.view.read();
    notify(this.draft && isUnsaved(this.draft) ? NOT_KEPT : "");
    this.rememberTab();
    this.view.changed();
  }

  private save(): void {
    const [old, program] = [this.draft, this.view.read()];
    if (old && !this.drafts.isCurrent(old)) {
      this.name = this.drafts.unusedName(title(old));
      notify(`Another tab has changed this program, so this text is kept as “${this.name}”.`, { lasts: true });
    } else if (!old && this.name) {
      this.name = this.drafts.unusedName(this.name);
    }
    this.draft = this.drafts.save(program, this.name, old);
    if (isUnsaved(this.draft)) notify(NOT_KEPT);
    else if (old && isUnsaved(old)) notify("");
    this.afterEdit();
  }

  private afterEdit(): void {
    this.leaveLink = undefined;
    clearAddress();
    this.rememberTab();
    this.view.changed();
  }

  /** Takes in what other tabs have saved or deleted. */
  private catchUp(): void {
    if (this.draft && !this.drafts.isCurrent(this.draft)) {
      this.draft = this.drafts.find(this.draft.id);
      if (this.draft) {
        this.name = this.draft.name;
        this.view.update(this.draft.program);
      } else {
        this.original = this.view.read();
        notify("Another tab has deleted this program.", { action: ["Keep it", () => this.add(this.shown())] });
      }
      this.afterEdit();
    } else {
      this.view.changed();
    }
  }

  private rememberTab(): void {
    remember({ ...this.shown(), unsaved: this.drafts.unsaved });
  }
}

/** Takes a link out of the address, or a reload would bring its text back. */
function clearAddress(): void {
  if (location.hash) history.replaceState(history.state, "", location.pathname + location.search);
}
