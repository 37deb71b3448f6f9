// No program is lost: by another tab, a link, a reload, a slip or a full storage.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { HOME } from "./server";
import { append, choose, editorText, follow, newTab, notice, press, result } from "./site";
import { shows, stored, titles, type, visit } from "./site";

/** A script after which the page does not hear of other tabs' saves, like one that is frozen. */
const DEAF = `addEventListener("storage", (event) => {
  if (window.isDeaf) event.stopImmediatePropagation();
})`;
const BLOCKED = `for (const area of ["localStorage", "sessionStorage"]) {
  Object.defineProperty(window, area, { get() { throw new DOMException("", "SecurityError"); } });
}`;
const FILL = `for (let size = 1 << 22; size >= 1; size >>= 1) {
  try { localStorage.setItem("filler" + size, "x".repeat(size)); } catch {}
}`;

async function share(page: Page): Promise<void> {
  await press(page, "Share");
  await page.locator("#notice", { hasText: "address bar" }).waitFor();
}

async function openFile(page: Page, name: string, buffer: Buffer): Promise<void> {
  const chooser = page.waitForEvent("filechooser");
  await press(page, "Open");
  await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer });
}

test("Back to mine gives the text that another tab has written since", () =>
  visit(async (first) => {
    await type(first, "! one");
    const second = await newTab(first, "#code=1;");
    await append(first, " two");
    await second.locator("#menu option", { hasText: "one two" }).waitFor({ state: "attached" });
    await press(second, "Back to mine");
    await append(second, " three");
    assert.deepEqual(await stored(second), ["! one two three"]);
    await shows(first, "one two three");
  }));

test("pasting over a program in a second tab makes two programs", () =>
  visit(async (first) => {
    await type(first, "! first");
    const second = await newTab(first);
    await type(second, "! second");
    await first.locator("#menu option", { hasText: "second" }).waitFor({ state: "attached" });
    assert.equal(await editorText(first), "! first");
    assert.deepEqual(await stored(first), ["! first", "! second"]);
  }));

test("cutting the whole text keeps the program, and putting it back makes no second one", () =>
  visit(async (page) => {
    await type(page, "write input;");
    await page.getByText("Input and arguments").click();
    await page.getByLabel("Standard input").fill("data");
    for (const back of ["v", "z"]) {
      for (const key of ["a", "x", back]) await page.getByLabel("Hope program").press(`ControlOrMeta+${key}`);
      await append(page, back);
    }
    assert.deepEqual(await stored(page), ["write input;vz"]);
    for (const key of ["a", "x"]) await page.keyboard.press(`ControlOrMeta+${key}`);
    await page.reload();
    await choose(page, "New program");
    await choose(page, "write input");
    assert.equal(await editorText(page), "write input;vz");
    assert.equal(await page.getByLabel("Standard input").inputValue(), "data");
  }));

test("a tab that has missed another's edit saves beside it", () =>
  visit(async (first) => {
    await first.context().addInitScript(DEAF);
    await type(first, "! both");
    const second = await newTab(first);
    await second.evaluate("isDeaf = true");
    await append(first, " first");
    await second.waitForFunction(() => JSON.stringify(localStorage).includes("first"));
    await append(second, " second");
    assert.match(await notice(second), /Another tab has changed this program/);
    assert.deepEqual(await stored(second), ["! both first", "! both second"]);
  }));

test("a page that Back restores shows what another tab has written meanwhile", { timeout: 90_000 }, ({ signal }) =>
  visit(async (first) => {
    await type(first, "! one");
    await first.evaluate("isFirstLoad = true");
    await first.goto(`${HOME}library.html`);
    const second = await newTab(first);
    await append(second, " two");
    // Playwright loses track of a page that comes from the back/forward cache.
    const protocol = await first.context().newCDPSession(first);
    const evaluate = async (expression: string): Promise<unknown> =>
      (await protocol.send("Runtime.evaluate", { expression }).catch(() => undefined))?.result.value;
    await evaluate("history.back()");
    while (!(await evaluate('document.querySelector(".cm-line")?.textContent.endsWith("two")'))) signal.throwIfAborted();
    assert.equal(await evaluate("window.isFirstLoad"), true, "the page was loaded anew");
    await evaluate('document.querySelector(".cm-content").focus()');
    await protocol.send("Input.insertText", { text: " three" });
    await shows(second, "three");
    assert.deepEqual((await stored(second)).map((code) => code.replace(" three", "")), ["! one two"]);
  }));

for (const state of ["full", "blocked"]) {
  test(`with storage ${state}, the newest text outlasts a link and a reload, and is called unsaved`, () =>
    visit(async (page) => {
      const dialogs: string[] = [];
      page.on("dialog", (dialog) => void dialog.accept().then(() => dialogs.push(dialog.type())));
      if (state === "blocked") await page.addInitScript(BLOCKED).then(() => page.reload());
      await type(page, "! old");
      if (state === "full") await page.evaluate(FILL);
      await append(page, " and a good deal that is newer");
      assert.match(await notice(page), /only in this tab/);
      await page.reload();
      assert.deepEqual(dialogs, ["beforeunload"]);
      await shows(page, "newer");
      await follow(page, { code: "1;" });
      assert.match(await notice(page), /only until this tab closes/);
      await page.reload();
      await press(page, "Back to mine");
      await shows(page, "newer");
      assert.equal(await page.locator("#saved").textContent(), "Not saved");
      if (state === "blocked") return;
      await page.evaluate(`localStorage.removeItem("filler" + (1 << 22))`);
      await append(page, ".");
      assert.deepEqual(await stored(page), ["! old", "! old and a good deal that is newer."]);
      assert.equal(await notice(page), "");
    }));
}

test("a shared program is still the user's own after a reload", () =>
  visit(async (page) => {
    await type(page, "! mine");
    await share(page);
    await page.reload();
    assert.equal(await notice(page), "");
    await append(page, " still");
    assert.deepEqual(await stored(page), ["! mine still"]);
  }));

test("Back from a link shows what was there before", () =>
  visit(async (page) => {
    await type(page, "! mine");
    await follow(page, { code: "1;" });
    await page.goBack();
    await shows(page, "! mine");
  }));

test("an example becomes a draft by an edit, and not by a change of dialect", () =>
  visit(async (page) => {
    for (const edit of ["1;", "2;"]) {
      await choose(page, "New program");
      await page.locator("#menu").selectOption({ label: "Queens" });
      await page.getByLabel("Dialect").selectOption("1980");
      assert.equal((await stored(page)).length, edit === "1;" ? 0 : 1);
      await append(page, edit);
    }
    assert.deepEqual(await titles(page), ["Queens 2", "Queens"]);
  }));

test("a program has a name and a date, and can be deleted and brought back", () =>
  visit(async (page) => {
    await page.clock.setFixedTime("2031-02-03T04:05:06Z");
    await type(page, "uses list;\ndec f : num;\ndec g : num;");
    assert.match((await page.locator("#menu-drafts option").textContent()) ?? "", /^f, g · Feb 3, 2031, 4:05:06/);
    await page.getByLabel("Name").pressSequentially("Week 1");
    await page.reload();
    assert.deepEqual(await titles(page), ["Week 1"]);
    await type(page, "! other");
    const second = await newTab(page);
    await choose(second, "Week 1");
    await choose(page, "Week 1");
    await page.getByRole("button", { name: "Delete" }).dblclick({ force: true });
    assert.deepEqual(await stored(page), ["! other"]);
    await second.locator("#notice", { hasText: "Another tab has deleted" }).waitFor();
    await press(page, "Undo");
    assert.deepEqual((await titles(page)).sort(), ["Week 1", "other"]);
    await shows(page, "dec g");
  }, { locale: "en-US", timezoneId: "UTC" }));

test("a file opens as it was saved, in its dialect, and downloads again", () =>
  visit(async (page) => {
    await type(page, "! mine");
    const code = '"é" if true else "e"\ncard({1})\n';
    await openFile(page, "week 2.HOP", Buffer.from(`\ufeff${code.replaceAll("\n", "\r\n")}`, "utf16le"));
    await shows(page, "card");
    await press(page, "Run");
    assert.equal((await result(page)).output.replace(/ :.*/g, ""), '>> "é"\n>> 1\n');
    const started = page.waitForEvent("download");
    await press(page, "Download");
    const download = await started;
    assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["week_2.hop", code]);
    await openFile(page, "a.out", Buffer.from([127, 69, 0, 0, 0, 0]));
    await page.locator("#notice", { hasText: "it is not text" }).waitFor();
    assert.deepEqual(await titles(page), ["week 2", "mine"]);
  }));

test("a draft and a link of format 1 open whole", () =>
  visit(async (page) => {
    const { draft, shown, link } = JSON.parse(readFileSync("test/format-1.json", "utf8")) as {
      draft: [string, string];
      shown: [string, string];
      link: string;
    };
    const isWhole = async (tab: Page): Promise<void> => {
      await press(tab, "Run");
      assert.deepEqual(await result(tab), { output: "é 50% a&input=b\n", messages: "" });
      assert.equal(await tab.getByLabel("Arguments, one").inputValue(), "one\ntwo");
      assert.equal(await tab.getByLabel("Dialect").inputValue(), "1980");
    };
    await isWhole(await newTab(page, link));
    await page.evaluate((entry) => localStorage.setItem(...entry), draft);
    await isWhole(await newTab(page));
    await page.goto(`${HOME}library.html`);
    await page.evaluate((entry) => sessionStorage.setItem(...entry), shown);
    await page.goto(HOME);
    await isWhole(page);
    await append(page, "\n");
    assert.deepEqual(await page.evaluate(() => Object.keys(localStorage)), [draft[0]]);
  }));

// Every edit adds a word of its own, and none but a replacement removes any. So each text that a tab
// has shown after an edit must be the start of a stored program.
for (const seed of (process.env.SEEDS ?? "1").split(" ")) {
  test(`two tabs lose no program, with seed ${seed}`, () =>
    visit(async (first) => {
      let state = Number(seed);
      const pick = <T>(choices: T[]): T => {
        state = (state * 48271) % 2147483647;
        return choices[(state >> 8) % choices.length] as T;
      };
      await first.context().addInitScript(DEAF);
      await first.reload();
      await type(first, "! start");
      const [tabs, written, links] = [[first, await newTab(first)], ["! start"], ["#code=!theirs"]];
      const write = async (tab: Page, edit: Promise<void>): Promise<void> => {
        await edit;
        written.push(await editorText(tab));
      };
      // No person changes tabs before the storage has reached the other.
      const spread = async (tab: Page): Promise<void> => {
        for (const other of tabs) while (String(await stored(other)) !== String(await stored(tab)));
      };
      const actions: Record<string, (tab: Page, word: string) => Promise<unknown>> = {
        append: (tab, word) => write(tab, append(tab, word)),
        paste: (tab, word) => write(tab, type(tab, `!${word}`)),
        cut: (tab) => tab.getByLabel("Hope program").press("ControlOrMeta+a").then(() => tab.keyboard.press("Delete")),
        share: (tab) => share(tab).then(() => links.push(new URL(tab.url()).hash)),
        link: (tab) => tab.goto(HOME + pick(links)),
        reload: (tab) => tab.reload(),
        choose: async (tab) => tab.locator("#menu").selectOption({ index: 1 + pick([...(await titles(tab)).keys()]) }),
        offer: (tab) => tab.locator("#notice-action").evaluate((button: HTMLElement) => button.click()),
        bothEditLatest: async (_, word) => {
          for (const tab of tabs) await tab.locator("#menu").selectOption({ index: 2 });
          for (const [index, tab] of tabs.entries()) {
            await write(tab, append(tab, word + String(index)));
            await spread(tab);
          }
        },
      };
      const steps: string[] = [];
      while (steps.length < 100) {
        const [tab, [name, act]] = [pick(tabs), pick(Object.entries(actions))];
        for (const other of tabs) await other.evaluate(`isDeaf = ${pick(["true", "false"])}`);
        await act(tab, ` w${String(steps.push(`${name} in ${String(tabs.indexOf(tab))}`))}.`);
        const kept = await stored(tab);
        const lost = written.filter((text) => !kept.some((code) => code.startsWith(text)));
        assert.deepEqual(lost, [], steps.join(", "));
        await spread(tab);
      }
    }));
}
