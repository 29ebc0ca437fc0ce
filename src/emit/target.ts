import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Named } from "../model/names.js";

/** The keys of an output, and the flags, that change a chart's code. Classic sources and diagrams ignore them. */
export interface CodeOptions {
  /** The code that is the same for every chart goes into one file, and not into each chart's. */
  readonly support?: "shared";
  /** In Swift, a chart is an `ObservableObject`, and not `@Observable`. */
  readonly observe?: "combine";
  /** For Swift's fakes: the module that has the charts, where that is another. */
  readonly module?: string;
}

export const MODULE_NAME = /^[A-Za-z_]\w*$/;

/** The code that prints a format. */
export interface Target<Subject> {
  /** What this format cannot carry. `render` is called only when there is no error. */
  readonly check?: (subject: Subject, options: CodeOptions) => Diagnostic[];
  readonly render: (
    subject: Subject,
    options: CodeOptions,
  ) => readonly OutputFile[] | Promise<readonly OutputFile[]>;
  /** An impl or a host to start from. */
  readonly stub?: (subject: Subject) => string;
}

export interface OutputFile {
  /** Relative to the output folder, with `/`. */
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly executable?: boolean;
  /** Present for a file that sources may share, such as an enum's. */
  readonly shared?: SharedFile;
  /** It imports the files of the sources that its own uses, from its own folder. */
  readonly importsFromBeside?: boolean;
  /** Present for a shared support file. */
  readonly support?: SupportFile;
  /** Present where all files of a module see each other's types, and a file's name says nothing of them. */
  readonly declares?: Declarations;
}

export interface Declarations {
  /** Types of one name clash only in one scope: a language, and its package if it has those. */
  readonly scope: string;
  /** Each has the place of what in the source it is made from. */
  readonly types: readonly Named[];
}

/** One source's share in a file that several sources may make together. */
export interface SharedFile {
  /** Files on one path are one file only if this is equal too. */
  readonly identity: string;
  /** The file's text, given every share of this identity in the order of their sources. */
  print(shares: readonly this[]): string;
}

/**
 * Every chart of an output makes its support file. One of them decides the text, and counts as the file's only source,
 * so that a change to any other chart has nothing to do with the file. That is the first preferred chart, or else the first.
 */
export interface SupportFile {
  readonly isPreferred: boolean;
  /** What `{package}` stands for in this file's folder. Without it, the file goes beside the chart's. */
  readonly package?: string;
}
