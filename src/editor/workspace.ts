// The open files, and what is shown in each.
import { type Connection, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { messageOf } from "../diagnostics/failure.js";
import { isYaml, readSource } from "../compiler/read.js";
import { BackgroundChecker } from "./background/checker.js";
import { Document } from "./document.js";
import { type Finding, findingOf, toDiagnostic } from "./findings.js";

interface OpenFile {
  readonly document: Document;
  readonly version: number;
  /** Reading it begins when something first asks for these. */
  problems?: Promise<readonly Finding[]>;
  fromBackground: readonly Finding[];
}

export class Workspace {
  private readonly files = new Map<string, OpenFile>();
  private readonly checker = new BackgroundChecker(
    (document, findings) => this.addFindings(document, findings),
    (thrown) => this.log(thrown),
  );

  constructor(private readonly connection: Connection) {
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => this.update(document));
    documents.onDidClose(({ document: { uri } }) => {
      this.files.delete(uri);
      this.checker.forget(uri);
      connection
        .sendDiagnostics({ uri, diagnostics: [] })
        .catch((thrown: unknown) => this.log(thrown));
    });
    documents.listen(connection);
  }

  documentAt(uri: string): Document | undefined {
    return this.files.get(uri)?.document;
  }

  async findingsIn(uri: string): Promise<readonly Finding[]> {
    const file = this.files.get(uri);
    if (!file) return [];
    const { name, text } = file.document;
    const problems = await (file.problems ??= readSource(name, text).then(({ diagnostics }) =>
      diagnostics.map(findingOf),
    ));
    // The search finds an unreachable state again.
    const isNew = ({ code, start }: Finding): boolean =>
      !problems.some((each) => each.code === code && each.start === start);
    return [...problems, ...file.fromBackground.filter(isNew)];
  }

  private log(thrown: unknown): void {
    this.connection.console.error(messageOf(thrown));
  }

  private update(saved: TextDocument): void {
    const { uri, version } = saved;
    const file: OpenFile = {
      document: new Document(uri, saved.getText()),
      version,
      fromBackground: [],
    };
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
    const send = (findings: readonly Finding[]): Promise<void> | undefined => {
      if (this.files.get(uri) !== file) return undefined;
      if (isFirst && !isYaml(uri) && !findings.some(({ severity }) => severity === "error"))
        this.checker.add(document);
      return this.connection.sendDiagnostics({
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
