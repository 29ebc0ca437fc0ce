import { describeEvent } from "../../classic/model/describe.js";
import type { Machine } from "../../classic/model/machine.js";
import type { SentEvent } from "../../classic/program/interpreter/execute.js";
import {
  blankValue,
  questionsIn,
  simulate as run,
} from "../../classic/program/interpreter/simulation.js";
import type { Value } from "../../classic/program/interpreter/values.js";
import { readEvent, readValue } from "../../classic/sm/values.js";
import { failure } from "../../diagnostics/failure.js";
import { printable } from "../../diagnostics/problem.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { count, listOf } from "../../diagnostics/wording.js";
import type { Outcome } from "../../model/simulation.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { requireMachine } from "../../project/plan/named-sources.js";
import type { Options } from "../options.js";
import { JSON_VERSION } from "../reporters/json.js";
import { type Colors, type Terminal, writeLines } from "../terminal.js";

function suggest(name: string, known: readonly string[], noun: string): string {
  return (
    didYouMean(name, known) ??
    (known.length > 0
      ? `Its ${noun}s are ${listOf(known.slice(0, 20), "and")}.`
      : `It has no ${noun}s.`)
  );
}

function answersOf(machine: Machine, flags: readonly string[]): Map<string, Value> {
  const questions = new Map(questionsIn(machine).map((question) => [question.name, question]));
  return new Map(
    flags.map((flag) => {
      const [, name = "", value = "true"] =
        /^(?:ctxt\.)?([^=(]*)(?:\(\))?(?:=(.*))?$/s.exec(flag) ?? [];
      const question = questions.get(name);
      if (!question)
        throw failure(
          "unknown-guard",
          `No guard of ${machine.name} asks ${name || flag}.`,
          suggest(name, [...questions.keys()], "question"),
        );
      const answer = readValue(value, question.type);
      if (question.type?.kind === "Bool" && typeof answer !== "boolean")
        throw failure(
          "usage",
          `${name} is true or false, not ${value}.`,
          `Write --guard ${name}=true.`,
        );
      return [name, answer];
    }),
  );
}

/** An event without brackets gets blank arguments. */
function eventOf(machine: Machine, text: string): SentEvent {
  const { event, args } = readEvent(text);
  const declared = machine.events.get(event);
  if (!declared && machine.events.get("Default")?.catchesAll) return { event, args };
  if (!declared)
    throw failure(
      "unknown-event",
      `${machine.name} has no event ${event}.`,
      suggest(event, [...machine.events.keys()], "event"),
    );
  if (!text.includes("("))
    return {
      event,
      args: declared.parameters.map(({ type }) => blankValue(machine, { type, optional: false })),
    };
  if (args.length === declared.parameters.length) return { event, args };
  throw failure(
    "argument-count",
    `${event} takes ${count(declared.parameters.length, "argument")}, but gets ${args.length}.`,
    `It is ${describeEvent(declared)}.`,
  );
}

export function linesOfOutcome(
  { trace, snapshot, states }: Outcome,
  { bold, dim, yellow }: Colors,
): string[] {
  const paint = {
    event: bold,
    guard: dim,
    block: dim,
    unhandled: yellow,
    taken: String,
    call: String,
  };
  return [
    ...trace.map(({ kind, text }) => (kind === "event" ? "" : "  ") + paint[kind](printable(text))),
    `  state ${states?.join(", ") ?? snapshot}`,
  ];
}

function* simulateMachine(
  machine: Machine,
  options: Options,
  texts: readonly string[],
): Generator<Outcome> {
  const answers = answersOf(machine, options.guard ?? []);
  const first = run(
    machine,
    answers,
    options.from === undefined ? undefined : { from: options.from },
  );
  if (!first)
    throw failure(
      "unknown-state",
      `${options.from ?? ""} is not a snapshot of ${machine.name}.`,
      suggest(options.from ?? "", [...machine.states.keys()], "state"),
    );
  let last = first;
  yield first;
  for (const text of texts) {
    last = run(machine, answers, { from: last.snapshot, send: eventOf(machine, text) }) ?? first;
    yield last;
  }
}

export async function simulate(
  { out }: Terminal,
  options: Options,
  path: string,
  texts: readonly string[],
): Promise<number> {
  const machine = await requireMachine(new WorkingTree(), path);
  const steps =
    machine.origin === "chart"
      ? (await import("./simulate-chart.js")).simulateChart(machine, options, texts)
      : simulateMachine(machine, options, texts);
  if (options.reporter === "json")
    out.write(`${JSON.stringify({ version: JSON_VERSION, steps: [...steps] }, undefined, 2)}\n`);
  // Each is printed as it runs, so a later step's error leaves the earlier ones to read.
  else for (const step of steps) writeLines(out, linesOfOutcome(step, out.colors));
  return 0;
}
