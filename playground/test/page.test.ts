import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { programAt, programsIn, read, ROOT, sidecar, tour } from "../tools/content";
import { HOME } from "./server";
import { append, choose, editorText, enter, follow, newTab, PHONE, press, result, start, titles, type, visit } from "./site";

const LOOP = "dec loop : num -> num; --- loop n <= if n < 0 then n else loop(n + 1);\n";

/** Any other file there is a module. */
function isCase(path: string): boolean {
  return existsSync(new URL(path.replace(/hop$/, "out"), ROOT));
}

test("the first program runs, and the prompt has it loaded", () =>
  visit(async (page) => {
    assert.equal(await enter(page, "primes @ 3"), ">> 7 : num\n");
    await page.getByRole("button", { name: "Run" }).click();
    assert.match((await result(page)).output, /^>> \[2, 3, 5, .*\n>> 541 : num\n$/);
    assert.match(await enter(page, ":type sieve"), /list num -> list num/);
    await type(page, "dec a : num; --- a <= 4;");
    assert.equal(await enter(page, "a * a;"), ">> 16 : num\n");
  }));

test("a type error is underlined as it is typed, and stops the run", () =>
  visit(async (page) => {
    await type(page, `"😀"; sqrt 'x';`);
    assert.equal(await page.locator(".cm-lintRange-error").textContent(), "'x'");
    await page.keyboard.press("ControlOrMeta+Enter");
    const { output, messages } = await result(page);
    assert.equal(output, "");
    assert.match(messages, /^error: .*\n *--> main.hop:1:11/);
  }));

test("a type is shown on hover, and for the cursor", () =>
  visit(async (page) => {
    await type(page, "sqrt");
    await page.locator("#at-cursor", { hasText: "sqrt : num -> num" }).waitFor();
    await page.locator("#editor .cm-line").hover({ position: { x: 20, y: 10 } });
    assert.equal(await page.locator(".hover code").textContent(), "sqrt : num -> num");
  }));

test("the Rust is optimised or plain", () =>
  visit(async (page) => {
    await type(page, "dec twice : num -> num; --- twice n <= n + n;");
    await page.getByRole("tab", { name: "Rust" }).click();
    const rust = async (): Promise<string> =>
      (await page.locator("#rust-panel[aria-busy=false]").textContent()) ?? "";
    const optimised = await rust();
    assert.match(optimised, /pub fn twice/);
    await page.getByLabel("Optimised").uncheck();
    assert.notEqual(await rust(), optimised);
  }));

test("Stop ends an endless loop, and keeps the output and the definitions", () =>
  visit(async (page) => {
    await start(page, LOOP + 'write "before"; loop 0;');
    await page.locator("#output", { hasText: "before" }).waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    assert.equal(await page.locator("#status").textContent(), "Stopped");
    await enter(page, "dec b : num; --- b <= 0 - 2");
    await page.getByLabel("Prompt").fill("loop 1");
    await page.keyboard.press("Enter");
    await page.keyboard.press("Escape");
    assert.equal(await enter(page, "loop b"), ">> -2 : num\n");
  }));

test("endless output leaves the page usable", () =>
  visit(async (page) => {
    for (const code of ["uses range; write from 1;", "uses range; from 1;", "write mu s => 'a' :: s;"]) {
      await start(page, code);
      await page.locator("#output .notice").waitFor();
      await type(page, "still typing");
      await page.getByRole("button", { name: "Stop" }).click();
      assert.equal(await editorText(page), "still typing");
      assert.ok(((await page.locator("#output").textContent()) ?? "").length < 101_000);
    }
  }));

test("a million calls deep works, and runaway recursion is an error", () =>
  visit(async (page) => {
    const depth = "dec d : num -> num; --- d n <= if n = 0 then 0 else 1 + d(n - 1);";
    await start(page, `${depth} d 1000000; d 0.5; d 1;`);
    const { output, messages } = await result(page);
    assert.equal(output, ">> 1000000 : num\n>> 1 : num\n");
    assert.match(messages, /stack overflow/);
    assert.doesNotMatch(messages, /HOPE_/);
  }));

test("a program nested to the limit either runs or says why not", () =>
  visit(async (page) => {
    await follow(page, { code: `${"id(".repeat(3900)}1${")".repeat(3900)};` });
    const { output, messages } = await result(page);
    assert.match(output + messages, /^>> 1 : num|nested too deeply/);
    await follow(page, { code: "2;" });
    assert.equal((await result(page)).output, ">> 2 : num\n");
  }));

test("a program reads the input box, in either dialect", () =>
  visit(async (page) => {
    await page.getByText("Input and arguments").click();
    await page.getByLabel("Standard input").fill("3 4\né");
    await start(page, "write input;");
    assert.equal((await result(page)).output, "3 4\né");
    await page.getByLabel("Dialect").selectOption("1980");
    await start(page, "1 if true else 2\ncard({1, 1})");
    assert.equal((await result(page)).output, ">> 1 : num\n>> 1 : num\n");
  }));

test("markup is only ever text", () =>
  visit(async (page) => {
    const markup = "<img src=x onerror=alert(1)><b>bold</b></div>";
    await start(page, `! ${markup}\nwrite "${markup}"; error "${markup}";`);
    const { output, messages } = await result(page);
    assert.equal(output, markup);
    assert.ok(messages.includes(markup));
    await enter(page, markup);
    await page.reload();
    assert.deepEqual(await titles(page), [markup.slice(0, 40)]);
    await page.keyboard.press("ControlOrMeta+Enter");
    await result(page);
    assert.equal(await page.locator("b, img[src]").count(), 0);
  }));

test("a link runs, and the visitor's own text survives it", () =>
  visit(async (page) => {
    await type(page, "! mine");
    await page.reload();
    assert.equal(await editorText(page), "! mine");
    await page.goto("about:blank");
    await page.goto(`${HOME}#code=1+2;%22%C3%A9&100%%22;`);
    assert.equal((await result(page)).output, '>> 3 : num\n>> "é&100%" : list char\n');
    await page.getByRole("button", { name: "Back to mine" }).click();
    assert.equal(await editorText(page), "! mine");

    await follow(page, { code: "1;" });
    await type(page, "! theirs, edited");
    await page.waitForURL(HOME);
    await page.reload();
    assert.equal(await editorText(page), "! theirs, edited");
    await choose(page, "mine");
    assert.equal(await editorText(page), "! mine");
  }));

test("Share makes a link that holds the dialect and the input", async () => {
  let link = "";
  await visit(async (page) => {
    await page.getByLabel("Dialect").selectOption("1980");
    await page.getByText("Input and arguments").click();
    await page.getByLabel("Standard input").fill("a&input=b");
    await type(page, 'output(tty)("#50% " <> input(tty))');
    await page.getByRole("button", { name: "Share" }).click();
    await page.locator("#notice", { hasText: "link" }).waitFor();
    link = page.url();
  });
  await visit(async (page) => {
    await page.goto(link);
    assert.equal((await result(page)).output, "#50% a&input=b");
  });
});

test("every step of the tour prints what the manual says", () =>
  visit(async (page) => {
    assert.ok(tour().length >= 8);
    await page.getByRole("button", { name: "Tour" }).click();
    for (const { title, output } of tour()) {
      assert.equal(await page.locator("#tour-title").textContent(), title);
      assert.deepEqual(await result(page), { output, messages: "" });
      await page.getByRole("button", { name: "Next" }).click({ force: true });
    }
  }));

test("every example in the menu prints its output", () =>
  visit(async (page) => {
    for (const [index, path] of programsIn("examples").entries()) {
      await page.locator("#menu").selectOption({ index: index + 3 });
      await page.getByRole("button", { name: "Run" }).click();
      assert.deepEqual(await result(page), { output: sidecar(path, "out"), messages: "" }, path);
    }
  }));

test("the language cases print what they do natively", () =>
  visit(async (page) => {
    const cases = programsIn("tests/cases/language").filter(isCase);
    assert.ok(cases.length > 80);
    // A page has no files but those that a program writes.
    const poem = `write ${JSON.stringify(read("tests/cases/language/poem.txt"))} to "poem.txt";`;
    const faults = [];
    for (const path of cases) {
      const program = programAt(path);
      const needsPoem = `${program.code}${program.args}`.includes("poem.txt");
      await follow(page, { ...program, code: (needsPoem ? poem : "") + program.code });
      const { output, messages } = await result(page);
      const fragments = sidecar(path, "err").split("\n").filter(Boolean);
      const hasErrors = fragments.length > 0 ? fragments.every((part) => messages.includes(part)) : !messages;
      if (output !== sidecar(path, "out") || !hasErrors) faults.push({ path, output, messages });
    }
    assert.deepEqual(faults, []);
  }));

test("the keyboard reaches every control, and the editor does not trap it", () =>
  visit(async (page) => {
    const reached = [];
    for (let presses = 0; presses < 18; presses++) {
      await page.keyboard.press("Tab");
      const focused = page.locator(":focus");
      reached.push((await focused.getAttribute("id")) ?? (await focused.getAttribute("aria-label")));
    }
    const controls = ["run", "stop", "tour-button", "share", null, null, "menu", "dialect"];
    const program = ["name", "open", "download", "delete", "Hope program", null];
    assert.deepEqual(reached, [...controls, ...program, "output-tab", "rust-tab", "output", "prompt"]);
  }));

test("nothing is wider than a phone", () =>
  visit(
    async (page) => {
      await page.getByRole("button", { name: "Tour" }).click();
      await result(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    },
    PHONE,
  ));

test("a long type is shown whole on a phone", () =>
  visit(async (page) => {
    await type(page, "dec zip3 : list alpha # list beta # list gamma -> list (alpha # beta # gamma);\nzip3");
    const line = page.locator("#at-cursor", { hasText: "beta # gamma)" });
    assert.ok(await line.evaluate((box) => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight));
  }, PHONE));

test("a type of a shared abstype is described alone", () =>
  visit(async (page) => {
    await type(page, "dec a : num");
    assert.equal(await page.locator("#at-cursor", { hasText: "abstype" }).textContent(), "abstype num");
  }));

test("typing after a choice from the menu goes to the editor", () =>
  visit(async (page) => {
    await page.locator("#menu").focus();
    await choose(page, "New program");
    await page.keyboard.type("queens");
    assert.equal(await editorText(page), "queens");
  }));

test("the tour keeps its place, and the edits to its step", () =>
  visit(async (page) => {
    const place = (): Promise<string | null> => page.locator("#tour-place:visible").textContent();
    for (const button of ["Tour", "Next", "Next"]) await press(page, button);
    await type(page, "! my try");
    await page.reload();
    assert.match((await place()) ?? "", /^3 of/);
    assert.equal(await editorText(page), "! my try");
    await press(page, "Tour");
    await page.reload();
    await press(page, "Tour");
    assert.match((await place()) ?? "", /^3 of/);
  }));

test("the manual and the library are a click away, and their links lead somewhere", () =>
  visit(async (page) => {
    for (const [name, heading] of [["Manual", "Laziness"], ["Library", "range"]]) {
      const opened = page.context().waitForEvent("page");
      await page.getByRole("link", { name }).click();
      await (await opened).getByRole("heading", { name: heading }).waitFor();
    }
    for (const name of readdirSync("dist").filter((file) => file.endsWith(".html"))) {
      const links = readFileSync(`dist/${name}`, "utf8").matchAll(/<a href="([\w-]+\.html)#?([^"]*)"/g);
      for (const [link, file = "", id = ""] of links) {
        assert.ok(readFileSync(`dist/${file}`, "utf8").includes(id && `id="${id}"`), link);
      }
    }
  }));

test("the Rust keeps its place through an edit and an error, and is copied whole", () =>
  visit(
    async (page) => {
      await page.getByRole("tab", { name: "Rust" }).click();
      await page.locator("#rust .cm-line").nth(20).waitFor();
      const scroller = page.locator("#rust .cm-scroller");
      await scroller.evaluate((box) => box.scrollTo(0, 1000));
      await append(page, "primes @");
      await page.locator("#rust-errors", { hasText: "error" }).waitFor();
      await append(page, " 31415;");
      await page.locator("#rust-errors").waitFor({ state: "hidden" });
      await press(page, "Copy");
      await page.getByRole("button", { name: "Copied" }).waitFor();
      assert.match(await page.evaluate(() => navigator.clipboard.readText()), /pub fn sieve[^]*31_?415/);
      assert.ok(Math.abs((await scroller.evaluate((box) => box.scrollTop)) - 1000) < 100);
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  ));

test("a refused clipboard leaves another way to copy", () =>
  visit(async (page) => {
    await page.evaluate(`navigator.clipboard.writeText = () => Promise.reject(new DOMException("", "NotAllowedError")), 0`);
    await type(page, "1 + 2;");
    await press(page, "Share");
    await page.locator("#notice", { hasText: "Copy the link from the address bar" }).waitFor();
    assert.equal(page.url(), `${HOME}#code=1%20%2B%202%3B`);
    await page.getByRole("tab", { name: "Rust" }).click();
    await page.locator("#rust-panel[aria-busy=false]").waitFor();
    await press(page, "Copy");
    await page.locator("#notice", { hasText: "The Rust is selected" }).waitFor();
    assert.match(await page.evaluate(() => String(getSelection())), /fn main/);
  }));

test("Share makes the longest link that opens, and refuses a longer one", () =>
  visit(async (page) => {
    await follow(page, { code: "write input;", input: "x".repeat(990_000) + "end" });
    await press(page, "Share");
    await page.locator("#notice", { hasText: "address bar" }).waitFor();
    assert.match((await result(await newTab(page, new URL(page.url()).hash))).output, /xend$/);
    await page.getByLabel("Standard input").fill("é".repeat(200_000));
    await press(page, "Share");
    await page.locator("#notice", { hasText: "too long for a link" }).waitFor();
    assert.equal(page.url(), HOME);
  }));

test("the download is under 1.5 MB", (context) => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  const total = sizes.reduce((sum, size) => sum + size);
  context.diagnostic(`${String(total)} bytes with gzip`);
  assert.ok(total < 1_500_000);
});
