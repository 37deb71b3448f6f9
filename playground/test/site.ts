// Drives the page in a real Chromium.

import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium, type BrowserContextOptions, type Page } from "playwright-core";
import type { Draft } from "../src/drafts";
import { EMPTY, toFragment, type Program } from "../src/program";
import { HOME, onPath } from "./server";

export const PHONE = { viewport: { width: 320, height: 640 } };

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath("chromium"),
  args: ["--disable-gpu", "--disable-quic"],
  ignoreDefaultArgs: ["--disable-back-forward-cache"],
});
after(() => browser.close());

/** A new visitor. No tab may raise an error, or ask for anything from elsewhere. */
export async function visit(
  act: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): Promise<void> {
  const [context, faults] = [await browser.newContext(options), new Array<string>()];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith("data:") && !url.startsWith(HOME)) faults.push(url);
  });
  try {
    const page = await context.newPage();
    await page.goto(HOME);
    await act(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** Another tab of the same visitor. */
export async function newTab(beside: Page, fragment = ""): Promise<Page> {
  const page = await beside.context().newPage();
  await page.goto(HOME + fragment);
  return page;
}

export async function press(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name, exact: true }).click();
}

/** Adds to the end of the editor's text. */
export async function append(page: Page, text: string): Promise<void> {
  await page.getByLabel("Hope program").press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

/** Opens the first entry of the menu that has this text. */
export async function choose(page: Page, text: string): Promise<void> {
  const option = page.locator("#menu option", { hasText: text }).first();
  await page.locator("#menu").selectOption({ label: (await option.textContent()) ?? "" });
}

/** The user's programs as the menu has them, without their dates. */
export async function titles(page: Page): Promise<string[]> {
  const labels = await page.locator("#menu-drafts option").allTextContents();
  return labels.map((label) => label.replace(/ · [^·]*$/, ""));
}

/** The code of each stored draft, in alphabetical order. */
export async function stored(page: Page): Promise<string[]> {
  const entries = await page.evaluate(() => Object.entries<string>(localStorage));
  const drafts = entries.filter(([key]) => key.includes(":draft:"));
  return drafts.map(([, json]) => (JSON.parse(json) as Draft).program.code).sort();
}

export async function notice(page: Page): Promise<string> {
  return (await page.locator("#notice-text").textContent()) ?? "";
}

/** Waits until the editor has this in its text. */
export async function shows(page: Page, text: string): Promise<void> {
  await page.locator("#editor .cm-content", { hasText: text }).waitFor();
}

/** Puts some code in place of the editor's whole text. */
export async function type(page: Page, code: string): Promise<void> {
  await page.getByLabel("Hope program").click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(code);
}

export async function editorText(page: Page): Promise<string> {
  return (await page.locator("#editor .cm-line").allTextContents()).join("\n");
}

/** What the run has printed, once it has finished. */
export async function result(page: Page): Promise<{ output: string; messages: string }> {
  await page.locator("#status", { hasText: "Finished" }).waitFor();
  const [output, messages] = await Promise.all([
    page.locator("#output .output").allTextContents(),
    page.locator("#output .message").allTextContents(),
  ]);
  return { output: output.join(""), messages: messages.join("") };
}

export async function start(page: Page, code: string): Promise<void> {
  await type(page, code);
  await page.getByRole("button", { name: "Run" }).click();
}

/** Returns once the page has seen the link. */
export async function follow(page: Page, program: Partial<Program>): Promise<void> {
  await page.evaluate(
    (fragment) =>
      new Promise((resolve) => {
        addEventListener("hashchange", resolve, { once: true });
        location.hash = fragment;
      }),
    toFragment({ ...EMPTY, ...program }),
  );
}

/** Enters a line at the prompt, and gives the last piece of the output. */
export async function enter(page: Page, line: string): Promise<string> {
  await page.getByLabel("Prompt").fill(line);
  await page.keyboard.press("Enter");
  await result(page);
  return (await page.locator("#output > :last-child").textContent()) ?? "";
}
