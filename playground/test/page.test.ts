import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { programAt, programsIn, read, ROOT, sidecar, tour } from "../tools/content";
import { close, editorText, enter, follow, HOME, result, start, type, visit } from "./site";

const LOOP = "dec loop : num -> num; --- loop n <= if n < 0 then n else loop(n + 1);\n";

after(close);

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
    assert.equal(await page.locator("#menu-drafts option").textContent(), markup.slice(0, 40));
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
    await page.locator("#menu").selectOption({ label: "mine" });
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
      const hasErrors = fragments.length > 0 ? fragments.every((it) => messages.includes(it)) : !messages;
      if (output !== sidecar(path, "out") || !hasErrors) faults.push({ path, output, messages });
    }
    assert.deepEqual(faults, []);
  }));

test("the keyboard reaches every control, and the editor does not trap it", () =>
  visit(async (page) => {
    const reached = [];
    for (let presses = 0; presses < 12; presses++) {
      await page.keyboard.press("Tab");
      const focused = page.locator(":focus");
      reached.push((await focused.getAttribute("id")) ?? (await focused.getAttribute("aria-label")));
    }
    const controls = ["run", "stop", "tour-button", "share", "menu", "dialect", "Hope program"];
    assert.deepEqual(reached, [...controls, null, "output-tab", "rust-tab", "output", "prompt"]);
  }));

test("nothing is wider than a phone", () =>
  visit(
    async (page) => {
      await page.getByRole("button", { name: "Tour" }).click();
      await result(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    },
    { viewport: { width: 320, height: 640 } },
  ));

test("the download is under 1.5 MB", (context) => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  const total = sizes.reduce((sum, size) => sum + size);
  context.diagnostic(`${String(total)} bytes with gzip`);
  assert.ok(total < 1_500_000);
});
