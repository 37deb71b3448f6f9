// Starts the language server, and runs files.

import * as path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { runArguments, serverArguments, type Settings } from "./commands";

const LANGUAGES = ["hope", "hope1980", "hll"];

let client: LanguageClient | undefined;
let restarting = Promise.resolve();

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("hope.run", run),
    vscode.commands.registerCommand("hope.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("hope")) await restart();
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.stop().catch(() => undefined);
}

/** One at a time, so that a burst of changes leaves one server. */
function restart(): Promise<void> {
  restarting = restarting.then(deactivate).then(start);
  return restarting;
}

async function start(): Promise<void> {
  // A workspace can set `hope.path`.
  if (!vscode.workspace.isTrusted) return;
  const settings = readSettings();
  const documentSelector = LANGUAGES.flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const server = { command: settings.path, args: serverArguments(settings) };
  client = new LanguageClient("hope", "Hope", server, { documentSelector });
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(
      `Could not start "${settings.path}". Install hope2rs, or give its place in the setting hope.path.`,
    );
  }
}

/** As a process rather than through a shell, so that a file's name is never read as a command. */
async function run(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled || !LANGUAGES.includes(document.languageId)) {
    void vscode.window.showErrorMessage("To run a Hope program, save it and open its file.");
    return;
  }
  // Its modules may have been edited too.
  await vscode.workspace.saveAll(false);
  const settings = readSettings();
  const { fileName, languageId } = document;
  const args = runArguments(settings, { path: fileName, languageId, text: document.getText() });
  const execution = new vscode.ProcessExecution(settings.path, args, { cwd: path.dirname(fileName) });
  const scope = vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "process" }, scope, path.basename(fileName), "Hope", execution);
  task.presentationOptions = { clear: true, focus: true };
  await vscode.tasks.executeTask(task);
}

function readSettings(): Settings {
  const configuration = vscode.workspace.getConfiguration("hope");
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  const include = configuration.get<string[]>("include", []).map((folder) => path.resolve(root, folder));
  return {
    path: configuration.get("path", "hope2rs"),
    dialect: configuration.get("dialect", "hope"),
    // A file runs in its own folder, but may use the modules at the top of the workspace.
    include: root ? [...include, root] : include,
  };
}
