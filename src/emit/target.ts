import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Named } from "../model/names.js";

/** The code that prints a format. */
export interface Target<Subject> {
  /** What this format cannot carry. `render` is called only when there is no error. */
  readonly check?: (subject: Subject) => Diagnostic[];
  readonly render: (subject: Subject) => readonly OutputFile[] | Promise<readonly OutputFile[]>;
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
