import { error } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { displayPath } from "../../../support/paths.js";

/** Why a text cannot be edited, and where. */
export class Obstacle extends Error {
  constructor(
    reason: string,
    readonly offset = 0,
  ) {
    super(reason);
  }
}

/** What to do in place of Whip. */
export interface ByHand {
  readonly advice: string;
  readonly lines?: readonly string[];
}

export class Uneditable extends Failure {
  /** The lines to add, to be shown exactly as they are. */
  readonly lines: readonly string[];

  constructor(file: string, text: string, { message, offset }: Obstacle, byHand: ByHand) {
    const shown = (part: string): string => part.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
    const source = { path: displayPath(file), text: shown(text) };
    const start = shown(text.slice(0, offset)).length;
    super([
      error(
        "uneditable-file",
        { source, start, end: start },
        `Whip cannot edit this safely: ${message}.`,
        byHand.advice,
      ),
    ]);
    this.lines = byHand.lines ? [`For ${source.path}:`, "", ...byHand.lines, ""] : [];
  }
}

/** Gives the edited text, or throws `Uneditable` if `edit` meets an obstacle. */
export function editedOrRefused(
  file: string,
  text: string,
  byHand: ByHand,
  edit: (text: string) => string,
): string {
  try {
    return edit(text);
  } catch (thrown) {
    throw thrown instanceof Obstacle ? new Uneditable(file, text, thrown, byHand) : thrown;
  }
}
