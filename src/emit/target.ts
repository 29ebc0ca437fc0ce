import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Chart } from "../chart/model/chart.js";
import type { Enum, Machine, Named } from "../classic/model/machine.js";

/** The code that prints a format. */
export interface Target<Subject = Machine> {
  /** What this format cannot carry. `render` is called only when there is no error. */
  readonly check?: (subject: Subject) => Diagnostic[];
  readonly render: (subject: Subject) => readonly OutputFile[] | Promise<readonly OutputFile[]>;
  /** It takes long enough that the watcher writes the other formats first. */
  readonly slow?: boolean;
  /** An impl or a host to start from. */
  readonly stub?: (subject: Subject) => string;
  /** The same format for charts, loaded on use. Without it, a chart gives no file. */
  readonly forCharts?: () => Promise<Target<Chart>>;
}

export interface OutputFile {
  /** Relative to the output folder, with `/`. */
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly executable?: boolean;
  /** Present for an enum's file, which machines may share. */
  readonly shared?: SharedEnum;
  /** Present where all files of a module see each other's types, and a file's name says nothing of them. */
  readonly declares?: Declarations;
}

export interface Declarations {
  /** Types of one name clash only in one scope: a language, and its package if it has those. */
  readonly scope: string;
  /** Each has the place of what in the source it is made from. */
  readonly types: readonly Named[];
}

export interface EnumUse {
  readonly machine: Machine;
  readonly enumeration: Enum;
}

export type EnumUses = readonly [EnumUse, ...EnumUse[]];

export interface SharedEnum extends EnumUse {
  /** Files on one path are one enum only if this is equal too. */
  readonly identity: string;
  readonly print: (uses: EnumUses) => string;
}
