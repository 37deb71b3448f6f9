// The ways in which a program comes into the browser and leaves it: files and links.

import { copy } from "./dom";
import { Engine } from "./engine";
import { notify } from "./notice";
import { toFragment, type Program } from "./program";
import * as storage from "./storage";
import type { Shown } from "./tab";

/** In characters. Firefox has long refused an address over 1 MiB, and Chromium one over 2 MiB. */
const LONGEST_LINK = 1_000_000;
/** In bytes. A browser stores about this much for a whole site. */
const LARGEST_FILE = 5_000_000;

/** The program in a file, read as the compiler would read it. It says why if there is none. */
export async function readFile(file: File): Promise<Shown | undefined> {
  const engine = new Engine();
  try {
    if (file.size > LARGEST_FILE) throw new Error("it is over 5 MB");
    const program = await engine.call("decode", await file.arrayBuffer());
    if (program.code.includes("\0")) throw new Error("it is not text");
    return { program, name: file.name.replace(/\.hop$/i, "") || undefined };
  } catch (error) {
    notify(`“${file.name}” could not be opened: ${(error as Error).message}.`);
    return undefined;
  } finally {
    engine.stop();
  }
}

/** Gives the user the code as a file, whose name is one that `uses` can take. */
export function download(code: string, title: string): void {
  const stem = title.match(/[\p{L}\p{M}\p{N}_]+/gu)?.join("_") ?? "program";
  const href = URL.createObjectURL(new Blob([code], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: `${stem}.hop` }).click();
}

export async function share(program: Program): Promise<void> {
  const link = location.href.replace(/#.*/, "") + toFragment(program);
  if (link.length <= LONGEST_LINK) storage.attempt(() => history.replaceState(history.state, "", link));
  if (location.href !== link) {
    notify("This program, with its input, is too long for a link. Download it, and send the file.");
  } else if (await copy(link)) {
    notify("A link to this program is on the clipboard, and in the address bar.");
  } else {
    notify("The browser has refused the clipboard. Copy the link from the address bar.");
  }
}
