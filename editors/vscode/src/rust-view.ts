// A read-only pane with the Rust for a source, which follows the source as it is edited.

import * as vscode from "vscode";
import { ExecuteCommandRequest, type LanguageClient } from "vscode-languageclient/node";

const SCHEME = "yap-rust";
/** How long typing must pause before the Rust is made again, in milliseconds. */
const PAUSE = 300;

export class RustView implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  /** The Rust that each pane showed last, which stays there while its source has errors. */
  private readonly latest = new Map<string, string>();
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly client: () => Promise<LanguageClient | undefined>) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      // Any other document may be one that a shown source imports.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.scheme !== SCHEME && document.uri.scheme !== "output") {
          this.refreshSoon();
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.latest.delete(uri.toString())),
    );
  }

  async show(source: vscode.Uri): Promise<void> {
    const path = source.path.replace(/(\.\w+)?$/, ".rs");
    const pane = vscode.Uri.from({ scheme: SCHEME, path, query: source.toString() });
    this.changes.fire(pane);
    await vscode.window.showTextDocument(pane, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  async provideTextDocumentContent(pane: vscode.Uri): Promise<string> {
    try {
      const client = await this.client();
      if (!client) {
        throw new Error("the language server is not running");
      }
      // The server knows only the documents that are open.
      const source = await vscode.workspace.openTextDocument(vscode.Uri.parse(pane.query));
      const command = { command: "yap2rs.showRust", arguments: [client.code2ProtocolConverter.asUri(source.uri)] };
      const rust = String(await client.sendRequest(ExecuteCommandRequest.type, command));
      this.latest.set(pane.toString(), rust);
      return rust;
    } catch (error) {
      const cause = (error instanceof Error ? error.message : String(error)).replace(/\s+/g, " ");
      const earlier = this.latest.get(pane.toString());
      return earlier === undefined ? `// ${cause}\n` : `// Out of date: ${cause}\n${earlier}`;
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { uri } of vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === SCHEME)) {
        this.changes.fire(uri);
      }
    }, PAUSE);
  }
}
