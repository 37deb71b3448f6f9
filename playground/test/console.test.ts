// The prompt and the output say what is so, and do what `:help` promises.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { append, enter, PHONE, press, result, start, type, visit } from "./site";

const DOUBLE = "dec double : num -> num; --- double n <= 2 * n;";
const LOOP = "dec loop : num -> num; --- loop n <= if n < 0 then n else loop(n + 1);";

async function transcript(page: Page): Promise<string> {
  return (await page.locator("#output").textContent()) ?? "";
}

async function interrupt(page: Page, line: string): Promise<void> {
  await page.getByLabel("Prompt").fill(`${line} write "started"; loop 1`);
  await page.keyboard.press("Enter");
  await page.locator("#output > .output:last-child", { hasText: "started" }).waitFor();
  await page.keyboard.press("Control+c");
  assert.equal(await page.locator("#status").textContent(), "Stopped");
}

test("a refused line never comes back, even after Stop", () =>
  visit(async (page) => {
    await type(page, LOOP);
    assert.match(await enter(page, "double n <= n + 1"), /^error/);
    await interrupt(page, "dec kept : num; kept <= 7;");
    await append(page, DOUBLE);
    assert.equal(await enter(page, "double 5"), ">> 10 : num\n");
    await interrupt(page, "");
    assert.equal(await enter(page, "double kept"), ">> 14 : num\n");
  }));

test("the editor's text is reloaded as a file is, with notes", () =>
  visit(async (page) => {
    await type(page, "! empty\n");
    await enter(page, "dec double : num -> num; double n <= n + 1; dec a : num; a <= double 4");
    await append(page, DOUBLE);
    assert.equal(await enter(page, "a"), ">> 8 : num\n");
    assert.match(await transcript(page), /dropped `double n <= n \+ 1;`, since the file defines `double`/);
    await press(page, "Run");
    assert.equal(await enter(page, "a"), ">> 8 : num\n");
    await append(page, " oops;");
    for (const line of ["1", "a"]) await enter(page, line);
    assert.match(await transcript(page), /oops[^]*>: a\nnote: the editor's text has errors.*\n>> 8/);
    await page.getByLabel("Dialect").selectOption("1980");
    assert.match(await enter(page, "a"), /unknown name `a`/);
    assert.match(await transcript(page), /dropped `a <= double 4;`, since the dialect has changed/);
  }));

test("a statement may take several lines, however fast they come, and Ctrl+C abandons it", () =>
  visit(async (page) => {
    await page.getByLabel("Prompt").focus();
    await page.keyboard.type("dec sq : num -> num\n--- sq n <=\n  n\n  * n;\nsq 3");
    await page.keyboard.press("Shift+Enter");
    await page.keyboard.type("+ 1\n");
    await page.locator("#output", { hasText: ">> 10" }).waitFor();
    assert.match(await transcript(page), /^>: dec.*\n>: --- sq n <=\n\.\. {3}n\n.*\n>: sq 3\n\.\. \+ 1\n>> 10 : num\n$/);
    await enter(page, "(1 +");
    assert.equal(await page.locator("#prompt-sign").textContent(), "..");
    await page.keyboard.press("Control+c");
    assert.equal(await enter(page, "2"), ">> 2 : num\n");
  }));

test("Tab completes, and the arrows recall without losing what is being typed", () =>
  visit(async (page) => {
    const prompt = page.getByLabel("Prompt");
    await enter(page, "dec primrose : num");
    for (const [typed, whole] of [["1 + sie", "1 + sieve"], [":br", ":browse"], ["uses ctyp", "uses ctype"], ["pri", "pri"]] as const) {
      await prompt.fill(typed);
      await page.keyboard.press("Tab");
      await page.waitForFunction((text) => document.querySelector<HTMLInputElement>("#prompt")?.value === text, whole);
    }
    await page.locator("#output", { hasText: "primes  primrose  private" }).waitFor();
    await page.keyboard.press("ArrowUp");
    assert.equal(await prompt.inputValue(), "dec primrose : num");
    await page.keyboard.press("ArrowDown");
    assert.equal(await prompt.inputValue(), "pri");
  }));

test("every command that :help lists works", () =>
  visit(async (page) => {
    const help = await enter(page, ":help");
    assert.doesNotMatch(help, /save|edit;|\.hop/);
    const examples: Record<string, string> = { EXPR: "primes @ 1", NAME: "sieve" };
    const commands = [...help.matchAll(/^ {2}(:\w+) (?:\[--\w+\] )?(\w*)/gm)];
    assert.ok(commands.length >= 9);
    for (const [, name = "", argument = ""] of commands) await enter(page, `${name} ${examples[argument] ?? ""}`);
    assert.equal((await result(page)).messages, "");
    await enter(page, ":time on");
    assert.match(await enter(page, "primes @ 200"), /^note: that took (?!0\.000)\d+\.\d+ s/);
    assert.match(await enter(page, ":load x"), /Open and Download/);
  }));

test("advice names the page's controls", () =>
  visit(async (page) => {
    await start(page, "dec a : num\n--- a <= 1\ndec b : num\n--- b <= a\nb");
    assert.match((await result(page)).messages, /choose "Hope of 1980" in the dialect menu/);
    await start(page, "uses coursework;");
    assert.match((await result(page)).messages, /under "Library"/);
  }));

test("a function of 1980 is typed a line at a time", () =>
  visit(async (page) => {
    await type(page, "! empty");
    await page.getByLabel("Dialect").selectOption("1980");
    for (const line of ["dec f : num -> num", "--- f(0) <= 1", "--- f(succ(n)) <= 2", "f(5)"]) await enter(page, line);
    assert.deepEqual(await result(page), { output: ">> 2 : num\n", messages: "" });
  }));

test("an endless line in any script can be stopped, and is laid out in short blocks", () =>
  visit(async (page) => {
    for (const text of ["你好 ", "😀a"]) {
      await start(page, `write xs whererec xs == "${text}" <> xs;`);
      await page.locator("#output .notice").waitFor();
      await press(page, "Stop");
      const blocks = await page.locator("#output .output > *").allTextContents();
      assert.ok(blocks.length > 30 && blocks.every((block) => block.length <= 2000));
      assert.ok(blocks.join("").includes(text.repeat(20_000)));
    }
  }));

test("quoted source, traces and pictures keep their lines, and values wrap", () =>
  visit(async (page) => {
    const rows = (kind: string): Promise<number> =>
      page.locator(`#output .${kind}`).last().evaluate((piece: HTMLElement) =>
        Math.round(piece.offsetHeight / parseFloat(getComputedStyle(piece).lineHeight)));
    const trace = await enter(page, ":trace primes @ 0");
    assert.equal(await rows("output"), trace.split("\n").length - 1);
    await enter(page, `write "${"* ".repeat(60)}\\n"`);
    assert.equal(await rows("output"), 1);
    const error = await enter(page, `${"1 + ".repeat(20)}zzz`);
    assert.equal(await rows("message"), error.trimEnd().split("\n").length + Number(error.endsWith("\n\n")));
    await enter(page, "front(30, primes)");
    assert.ok((await rows("output")) > 2);
  }, PHONE));

test("the first of many errors is in view", () =>
  visit(async (page) => {
    await start(page, "oops;\n".repeat(15));
    await result(page);
    const [box, errors] = await Promise.all(["#output", "#output .message"].map((part) => page.locator(part).boundingBox()));
    assert.ok(box && errors && errors.height > box.height && Math.abs(errors.y - box.y) < 20);
  }));
