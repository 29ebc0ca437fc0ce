// Starts the language server that is packed beside this file.
import { type ExtensionContext, commands, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { DiagramPanel } from "./diagram-panel.js";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = {
    module: context.asAbsolutePath("server/whip.cjs"),
    args: ["lsp"],
    transport: TransportKind.stdio,
  };
  client = new LanguageClient("whip", "Whip", server, {
    documentSelector: [{ language: "whip" }],
    // A file that an open one uses may change on disk.
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.sm") },
  });
  const diagram = new DiagramPanel(client, context.extensionUri);
  context.subscriptions.push(
    diagram,
    commands.registerCommand("whip.showDiagram", () => diagram.show()),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
