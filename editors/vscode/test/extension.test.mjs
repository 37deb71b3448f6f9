// Drives the extension through stand-ins for the editor and its client library.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);
const [bundle] = buildSync({
  entryPoints: [require.resolve("../src/extension.ts")],
  bundle: true,
  platform: "node",
  packages: "external",
  write: false,
}).outputFiles;

async function activated({ settings = {}, isTrusted = true, document }) {
  const seen = { commands: {}, servers: new Set(), tasks: [], errors: [] };
  const vscode = {
    commands: { registerCommand: (name, action) => (seen.commands[name] = action) },
    workspace: {
      isTrusted,
      workspaceFolders: [{ uri: { fsPath: "/project" } }],
      getConfiguration: () => ({ get: (key, usual) => settings[key] ?? usual }),
      getWorkspaceFolder() {},
      onDidGrantWorkspaceTrust() {},
      onDidChangeConfiguration() {},
      saveAll() {},
    },
    window: { activeTextEditor: { document }, showErrorMessage: (it) => seen.errors.push(it) },
    tasks: { executeTask: (task) => seen.tasks.push(task.execution.words) },
    TaskScope: {},
    Task: function (...parts) {
      this.execution = parts.at(-1);
    },
    ProcessExecution: function (command, args) {
      this.words = [command, ...args];
    },
  };
  function LanguageClient(_id, _name, { command, args }) {
    const words = [command, ...args];
    this.isRunning = () => seen.servers.has(words);
    this.stop = async () => seen.servers.delete(words);
    this.start = async () => {
      if (command === "absent") throw new Error("ENOENT");
      seen.servers.add(words);
    };
  }
  const modules = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const module = {};
  compileFunction(bundle.text, ["module", "require"])(module, (it) => modules[it] ?? require(it));
  await module.exports.activate({ subscriptions: [] });
  return seen;
}

test("there is one server, with the settings", async () => {
  const seen = await activated({ settings: { dialect: "1980", include: ["lib"] } });
  await Promise.all([seen.commands["hope.restart"](), seen.commands["hope.restart"]()]);
  assert.deepEqual([...seen.servers], [
    ["hope2rs", "lsp", "--dialect", "1980", "-I", "/project/lib", "-I", "/project"],
  ]);
});

test("an untrusted workspace starts nothing", async () => {
  assert.equal((await activated({ isTrusted: false })).servers.size, 0);
});

test("a missing executable is explained", async () => {
  assert.match((await activated({ settings: { path: "absent" } })).errors[0], /hope\.path/);
});

test("a file runs in its own dialect, with the server's folders and its name as one argument", async () => {
  const fileName = "/project/two words; $HOME.hop";
  for (const [languageId, text, dialect] of [
    ["hope", "1;", "hope"],
    ["hope", "! --dialect 1980\n1", "1980"],
    ["hope1980", "1", "1980"],
    ["hll", "Z", "hll"],
  ]) {
    const seen = await activated({ document: { fileName, languageId, getText: () => text } });
    await seen.commands["hope.run"]();
    assert.deepEqual(seen.tasks, [["hope2rs", "run", "--dialect", dialect, "-I", "/project", fileName]]);
  }
});
