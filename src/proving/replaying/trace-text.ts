// Finds a trace in a log, and cuts it into its inputs. chart/lowering/trace-notes.ts defines the format.

import { checksum } from "../../chart/interpreter/text.js";
import { TRACE_VERSION } from "../../chart/lowering/trace-notes.js";
import type { Chart } from "../../chart/model/chart.js";
import { allNamesOf } from "../../chart/model/former-names.js";
import { type Failure, failure } from "../../diagnostics/failure.js";

export type Entries = Map<string, string>;

/** One input, in the trace's own words. */
export interface TracedInput {
  readonly time: number;
  readonly cause: string;
  /** Its values, or for `from` the snapshot's states and entries. */
  readonly words: string[];
  /** Each query as `?name`, some raised events as `^name`, and each transition as `>step`, in order. */
  readonly happenings: string[];
  readonly answers: { readonly query: string; readonly words: string[] }[];
  /** The entries of the variables that a secret may have decided. */
  readonly corrections: string[];
}

const LONGEST_TRACE = 10_000_000;
/** Twice what the longest `%trace` keeps. */
const MOST_INPUTS = 20_000;
const BEGINNING = /\b(trace\d+) (\w+) \+-?\d+ (?:start|from)\b/g;

function refusal(
  message: string,
  remedy = "Copy the whole line, up to the number after its #.",
): Failure {
  return failure("invalid-trace", message, remedy);
}

/** A log in JSON may have escapes for some of a trace's signs. */
function withoutEscapes(log: string): string {
  return log
    .replaceAll("\\/", "/")
    .replace(/\\u00([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** Without its checksum. Undefined if that is missing or wrong. */
function bodyOf(text: string): string | undefined {
  const end = text.indexOf("#");
  const body = text.slice(0, Math.max(end, 0));
  const [sum] = /^\d*/.exec(text.slice(end + 1, end + 12)) ?? [];
  return end > 0 && sum === String(checksum(body)) ? body : undefined;
}

/** The last whole trace of this chart in the log. */
export function findTrace(written: string, chart: Chart): string {
  const log = withoutEscapes(written);
  const found = [...log.matchAll(BEGINNING)].map(
    ({ index, 1: version, 2: name = "" }, at, all) => ({
      ...{ version, name },
      text: log.slice(index, all[at + 1]?.index),
    }),
  );
  const own = found.filter(({ name }) => allNamesOf(chart).includes(name));
  const [last, any] = [own.at(-1), found.at(-1)];
  if (!any)
    throw refusal(
      `There is no line here that begins with ${TRACE_VERSION}.`,
      "Give the chart a %trace, and log what trace() returns.",
    );
  if (!last)
    throw refusal(
      `This is a trace of ${any.name.slice(0, 100)}, and not of ${chart.name}.`,
      "Name that chart's source.",
    );
  if (last.version !== TRACE_VERSION)
    throw refusal(
      `This Whip reads only traces of the format ${TRACE_VERSION}.`,
      "Use the Whip that generated the app's code.",
    );
  const body = own
    .filter(({ version }) => version === TRACE_VERSION)
    .map(({ text }) => bodyOf(text))
    .findLast(Boolean);
  if (body === undefined) throw refusal("The trace is cut short or damaged.");
  if (body.length > LONGEST_TRACE)
    throw refusal("The trace is too long.", "Whip reads up to 10 million characters.");
  return body;
}

function readInput(words: readonly string[], time: number): TracedInput {
  const [cause = "", ...rest] = words;
  const input: TracedInput = {
    time,
    cause,
    words: [],
    happenings: [],
    answers: [],
    corrections: [],
  };
  let into = input.words;
  for (const word of rest) {
    if (word.startsWith("?")) input.answers.push({ query: word.slice(1), words: (into = []) });
    if (word === "*") into = input.corrections;
    else if (/^[?>^]/.test(word)) input.happenings.push(word);
    else into.push(word);
  }
  return input;
}

/** The first input is the start, or a snapshot. Throws a `Failure` unless the log has a whole trace of this chart. */
export function readTrace(log: string, chart: Chart): TracedInput[] {
  const [, ...parts] = findTrace(log, chart).split(" +");
  if (parts.length > MOST_INPUTS) throw refusal("The trace has more inputs than any chart keeps.");
  let time = 0;
  return parts.map((part, index) => {
    const [delay = "", ...words] = part.split(" ");
    const pattern =
      index === 0 ? /^(start|from)$/ : /^(send|timer|opened|item|done|failed):[\w./]+$/;
    time += Number(delay);
    if (
      !/^-?\d+$/.test(delay) ||
      !Number.isSafeInteger(time) ||
      !pattern.test(words[0] ?? "") ||
      /[^!-~ ]/.test(part)
    )
      throw refusal(`Input ${index + 1} of the trace is not in the format ${TRACE_VERSION}.`);
    return readInput(words, time);
  });
}

export function entriesAmong(words: readonly string[]): Entries {
  return new Map(
    words.flatMap((word) => {
      const [key = "", value] = word.split("=");
      return value === undefined ? [] : [[key, value]];
    }),
  );
}
