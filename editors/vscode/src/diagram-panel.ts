// The diagram beside the source. It follows the .sm file that was last in front.
import {
  Disposable,
  type TextDocument,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { DIAGRAM_REQUEST, type Diagram } from "../../../src/editor/protocol.js";

/** What the view gets. */
export type Update = Diagram & { readonly uri: string };

const PAUSE_MS = 150;

function pageOf({ webview }: WebviewPanel, folder: Uri): string {
  const [script, style] = ["view.js", "view.css"].map((name) =>
    webview.asWebviewUri(Uri.joinPath(folder, name)).toString(),
  );
  const policy = `default-src 'none'; script-src ${webview.cspSource} 'wasm-unsafe-eval'; style-src ${webview.cspSource}`;
  return `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="stylesheet" href="${style ?? ""}">
<p role="status"></p>
<main title="Click to zoom"></main>
<script src="${script ?? ""}"></script>`;
}

export class DiagramPanel implements Disposable {
  private panel: WebviewPanel | undefined;
  private source: TextDocument | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners = Disposable.from(
    window.onDidChangeActiveTextEditor((editor) => this.follow(editor?.document)),
    workspace.onDidChangeTextDocument(
      ({ document }) => document === this.source && this.follow(document),
    ),
  );

  constructor(
    private readonly client: LanguageClient,
    private readonly folder: Uri,
  ) {}

  show(): void {
    this.follow(window.activeTextEditor?.document);
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.open();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.panel?.dispose();
  }

  private open(): WebviewPanel {
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    const panel = window.createWebviewPanel("whip.diagram", "Diagram", place, {
      enableScripts: true,
      localResourceRoots: [this.folder],
    });
    // The view says when it has loaded, which it does again after it was hidden.
    panel.webview.onDidReceiveMessage(() => this.follow(this.source));
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.html = pageOf(panel, this.folder);
    return panel;
  }

  private follow(document: TextDocument | undefined): void {
    if (document?.languageId !== "whip") return;
    this.source = document;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.draw(document), PAUSE_MS);
  }

  private async draw(document: TextDocument): Promise<void> {
    const [{ panel }, uri] = [this, document.uri.toString()];
    if (!panel) return;
    const diagram = await this.client
      .sendRequest<Diagram | null>(DIAGRAM_REQUEST, { textDocument: { uri } })
      .catch(() => ({ problem: "The language server does not answer." }));
    if (!diagram || panel !== this.panel || document !== this.source) return;
    panel.title = `Diagram of ${document.uri.path.replace(/.*\//, "")}`;
    await panel.webview.postMessage({ ...diagram, uri } satisfies Update);
  }
}
