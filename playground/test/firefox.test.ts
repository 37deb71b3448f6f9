// The main path in Firefox. Playwright drives only its own build of that, so this uses Puppeteer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, type Page } from "puppeteer-core";
import { HOME, onPath } from "./server";

async function waitFor(page: Page, selector: string, text: string): Promise<void> {
  const has = (part: string, wanted: string): boolean | undefined =>
    document.querySelector(part)?.textContent.includes(wanted);
  await page.waitForFunction(has, { timeout: 60_000, polling: 50 }, selector, text);
}

test("Firefox edits, checks, runs, stops, prompts, translates, shares and keeps a program", async (context) => {
  const executablePath = process.env.FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");
  const browser = await launch({ browser: "firefox", executablePath, timeout: 120_000 });
  context.after(() => browser.close());
  context.diagnostic(await browser.version());
  const [page, faults] = [await browser.newPage(), new Array<unknown>()];
  page.on("pageerror", (error) => faults.push(error));
  await page.goto(HOME);
  await page.click("#run");
  await waitFor(page, "#output", ">> 541 : num");

  await page.select("#menu", "New program");
  await page.keyboard.type("dec twice : num -> num; --- twice n <= n + m");
  await waitFor(page, ".cm-lintRange-error", "m");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("n; twice 21;");
  await page.click("#run");
  await waitFor(page, "#output", ">> 42 : num");

  await page.type("#prompt", 'write xs whererec xs == "你好 " <> xs\n');
  await waitFor(page, "#output", "Only the last");
  await page.click("#stop");
  await waitFor(page, "#status", "Stopped");
  await page.type("#prompt", "twice(\n4);\n");
  await waitFor(page, "#output", ">> 8 : num");

  await page.click("#rust-tab");
  await waitFor(page, "#rust", "pub fn twice");

  await page.click("#share");
  await waitFor(page, "#notice", "address bar");
  const link = await page.evaluate(() => location.href);
  await page.reload();
  await waitFor(page, "#output", ">> 42 : num");

  const second = await browser.newPage();
  await second.goto(link);
  await second.type("#editor .cm-content", "7; ");
  await waitFor(page, "#editor", "7; ");
  assert.equal(await page.evaluate(() => localStorage.length), 1);
  assert.deepEqual(faults, []);
});
