// The line under the header that says what has just happened, and may offer a way back.

import { byId } from "./dom";

interface Options {
  action?: [label: string, act: () => void];
  /** The notice stays while the user types. */
  lasts?: boolean;
}

const notice = byId("notice", HTMLElement);
let isLasting = false;

byId("notice-close", HTMLButtonElement).onclick = () => notify("");

/** Shows a notice in place of the last. An empty text hides it. */
export function notify(text: string, { action, lasts = false }: Options = {}): void {
  notice.hidden = text === "";
  isLasting = lasts;
  byId("notice-text", HTMLElement).textContent = text;
  const button = byId("notice-action", HTMLButtonElement);
  Object.assign(button, { hidden: !action, textContent: action?.[0], onclick: action?.[1] });
}

/** Hides the notice, unless it is meant to last. */
export function expireNotice(): void {
  if (!isLasting) notify("");
}
