import { toProblem } from "../../build/diagnostics/problem.js";
import { readSource } from "../../build/compiler/read.js";

const MARK = "<|>";

/**
 * A source's problems, and the places that its `<|>` marks stand at. Each problem is its code and
 * message, with the hint where that is a suggestion.
 */
export async function problemsAtMarks(marked, path = "flow.sm") {
  const parts = marked.split(MARK);
  const marks = parts.slice(1).map((_, index) => parts.slice(0, index + 1).join("").length);
  const { diagnostics } = await readSource(path, parts.join(""));
  return {
    marks,
    places: diagnostics.map(({ span }) => span.start),
    problems: diagnostics.map(toProblem),
    lines: diagnostics.map(
      ({ code, message, hint }) =>
        `${code}: ${message}${hint?.startsWith("Did") ? ` ${hint}` : ""}`,
    ),
  };
}

/** An ava macro: the source has exactly these problems, one at each mark. */
export async function hasProblems(t, marked, expected, path) {
  const { marks, places, lines } = await problemsAtMarks(marked, path);
  t.deepEqual(lines, expected);
  t.deepEqual(places, marks);
}
