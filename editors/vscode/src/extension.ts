// Starts `yap2rs lsp`, which does all the work, and adds the commands.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { RustView } from "./rust-view";

const LANGUAGES = ["yap", "yartbml", "yeep", "yo", "yapl"];

let client: LanguageClient | undefined;
/** The latest start or stop. Each waits for the one before, so that there is never a second server. */
let transition: Promise<void> = Promise.resolve();

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("YAP", { log: true });
  const rustView = new RustView(async () => {
    await transition;
    return client;
  });
  const restart = (): Promise<void> => (transition = transition.then(stop).then(() => start(log)));
  context.subscriptions.push(
    log,
    rustView,
    vscode.commands.registerCommand("yap.restartServer", restart),
    vscode.commands.registerCommand("yap.showRust", async (source?: vscode.Uri) => {
      source ??= vscode.window.activeTextEditor?.document.uri;
      if (source) {
        await rustView.show(source);
      }
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("yap.server")) {
        await restart();
      }
    }),
  );
  await restart();
}

export function deactivate(): Promise<void> {
  return transition.then(stop);
}

async function start(log: vscode.LogOutputChannel): Promise<void> {
  const settings = vscode.workspace.getConfiguration("yap.server");
  const command = settings.get("path", "yap2rs");
  const args = ["lsp", ...settings.get<string[]>("arguments", [])];
  const documentSelector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const starting = new LanguageClient("yap", "YAP", { command, args }, { documentSelector, outputChannel: log });
  try {
    await starting.start();
    client = starting;
  } catch {
    const advice = `Cannot start "${command} lsp". Install yap2rs, or give its path in the settings.`;
    void vscode.window.showErrorMessage(advice, "Open Settings").then((choice) => {
      if (choice) {
        void vscode.commands.executeCommand("workbench.action.openSettings", "yap.server");
      }
    });
  }
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has already died cannot be told to stop, which is as good.
  await running?.dispose().catch(() => undefined);
}
