// The open files, and what is shown in each.
import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { bundleOf } from "../compiler/bundle.js";
import type { Reading } from "../compiler/read.js";
import { isYaml } from "../compiler/source-kinds.js";
import { messageOf } from "../diagnostics/failure.js";
import { BackgroundChecker } from "./background/checker.js";
import type { Document } from "./document.js";
import { Documents } from "./documents.js";
import { type Finding, toDiagnostic } from "./findings.js";
import { findingsOf } from "./used-findings.js";

interface OpenFile {
  readonly document: Document;
  readonly version: number;
  /** It begins when something first asks for the problems. */
  reading?: Promise<Reading>;
  fromBackground: readonly Finding[];
}

export class Workspace {
  readonly documents = new Documents();
  private readonly files = new Map<string, OpenFile>();
  private readonly checker = new BackgroundChecker(
    (document, findings) => this.addFindings(document, findings),
    (thrown) => this.log(thrown),
  );

  constructor(private readonly connection: Connection) {
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      this.documents.set(document.uri, document.getText());
      this.update(document.uri, document.version);
      this.updateUsers(document.uri);
    });
    documents.onDidClose(({ document: { uri } }) => {
      this.files.delete(uri);
      this.documents.set(uri, undefined);
      this.updateUsers(uri);
      this.checker.forget(uri);
      connection
        .sendDiagnostics({ uri, diagnostics: [] })
        .catch((thrown: unknown) => this.log(thrown));
    });
    documents.listen(connection);
    connection.onDidChangeWatchedFiles(() => this.updateUsers());
  }

  documentAt(uri: string): Document | undefined {
    const file = this.files.get(uri);
    const document = file && this.documents.at(uri);
    // A used file that is not open may have changed on disk.
    if (file && document !== file.document) this.update(uri, file.version);
    return document;
  }

  async findingsIn(uri: string): Promise<readonly Finding[]> {
    const file = this.files.get(uri);
    if (!file) return [];
    const problems = findingsOf(file.document, (await this.readingOf(file)).diagnostics);
    // The search finds an unreachable state again.
    const isNew = ({ code, start }: Finding): boolean =>
      !problems.some((each) => each.code === code && each.start === start);
    return [...problems, ...file.fromBackground.filter(isNew)];
  }

  private log(thrown: unknown): void {
    this.connection.console.error(messageOf(thrown));
  }

  private readingOf(file: OpenFile): Promise<Reading> {
    return (file.reading ??= this.documents.read(file.document));
  }

  /** The open files that use one that has changed, come or gone. */
  private updateUsers(changed?: string): void {
    for (const [uri, { document }] of [...this.files])
      if (uri !== changed && document.uses.length > 0) this.documentAt(uri);
  }

  private update(uri: string, version: number): void {
    const document = this.documents.at(uri);
    if (!document) return;
    const file: OpenFile = { document, version, fromBackground: [] };
    this.files.set(uri, file);
    this.checker.forget(uri);
    // Edits that have come meanwhile are taken first, and only the last one is read.
    setImmediate(() => setImmediate(() => this.publish(file, true)));
  }

  private addFindings(document: Document, findings: readonly Finding[]): void {
    const file = this.files.get(document.uri);
    if (file?.document !== document || findings.length === file.fromBackground.length) return;
    file.fromBackground = findings;
    this.publish(file, false);
  }

  private publish(file: OpenFile, isFirst: boolean): void {
    const { document, version } = file;
    const { uri } = document;
    const send = async (findings: readonly Finding[]): Promise<void> => {
      const { machine } = await this.readingOf(file);
      if (this.files.get(uri) !== file) return;
      if (isFirst && !isYaml(uri) && machine) this.checker.add(document, bundleOf(machine));
      await this.connection.sendDiagnostics({
        uri,
        version,
        diagnostics: findings.map((each) => toDiagnostic(document, each)),
      });
    };
    if (this.files.get(uri) === file)
      this.findingsIn(uri)
        .then(send)
        .catch((thrown: unknown) => this.log(thrown));
  }
}
