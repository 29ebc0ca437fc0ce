// What a person can do at one step, in terms that suit a chart and a classic machine alike.
import type { Timeline } from "../../../proving/debugging/timeline.js";
import type { Move } from "../../../proving/results.js";

export interface Field {
  readonly name: string;
  /** With `true` and `false`, it is a checkbox. */
  readonly options?: readonly string[];
  /** What it holds until something is typed. */
  readonly blank: string;
  /** The typed text as a move has it, or else a sentence that begins with the field's name. */
  read(text: string): string | { readonly problem: string };
  /** The other way round. */
  show?(text: string): string;
}

export interface Action {
  readonly id: string;
  readonly title: string;
  /** Small, beside the title. */
  readonly note?: string;
  readonly fields: readonly Field[];
  moveWith(values: readonly string[]): Omit<Move, "answers">;
}

export interface Controls {
  readonly remark: string;
  readonly actions: readonly Action[];
  /** What the host answers, under their headings. */
  readonly questions: readonly (readonly [string, readonly Field[]])[];
  /** The variables, and what they were a step earlier. */
  readonly values: Readonly<Record<string, string>>;
  readonly earlierValues?: Readonly<Record<string, string>>;
}

/** One source's machine and its runs. */
export interface Session {
  readonly timeline: Timeline;
  controls(): Controls;
}

export const BOOL_OPTIONS = ["false", "true"];

export function needs(name: string, type: string, example: string): { readonly problem: string } {
  return {
    problem: `${name} needs ${/^[AEIOU]/.test(type) ? "an" : "a"} ${type}, such as ${example}.`,
  };
}
