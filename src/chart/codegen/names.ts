// The program's own names. None is part of the API, so one that is taken just gets a number.
import type { ChartState } from "../model/chart.js";
import type { ChartProgram, Constant, Field, Procedure } from "../program/program.js";
import type { Contents } from "../program/walk.js";
import { capitalize, wordsOf } from "../../emit/naming/names.js";
import type { ChartDialect } from "./dialect.js";

/** The first of `name`, `name2`, `name3`… that is free. */
export function freeName(name: string, isTaken: (name: string) => boolean, first = 2): string {
  let [free, number] = [name, first];
  while (isTaken(free)) free = `${name}${number++}`;
  return free;
}

export function wordsFor(name: string): string[] {
  const words = wordsOf(name.slice(0, 60));
  return /^[A-Za-z]/.test(words[0] ?? "") ? words : ["value", ...words];
}

/** On the JVM, the properties `open` and `isOpen` have one setter. */
function twinOf(name: string): string {
  return /^is[^a-z]/.test(name)
    ? name.charAt(2).toLowerCase() + name.slice(3)
    : `is${capitalize(name)}`;
}

/** Gives each name once. */
class Namer {
  readonly given = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly dialect: ChartDialect,
    private readonly avoids: "isKeyword" | "isReserved" = "isKeyword",
  ) {}

  give(kind: Parameters<ChartDialect["spell"]>[0], name: string): string {
    const spelled = this.dialect.spell(kind, wordsFor(name));
    const count = this.counts.get(spelled) ?? 0;
    const free = freeName(
      spelled,
      (each) =>
        this.given.has(each) || this.given.has(twinOf(each)) || this.dialect[this.avoids](each),
      Math.max(count, 1) + 1,
    );
    this.counts.set(spelled, count + 1);
    this.given.add(free);
    return free;
  }
}

export interface ProgramNames {
  readonly nodes: ReadonlyMap<ChartState, string>;
  of(named: Field | Procedure | Constant): string;
  /** No local may hide these. */
  readonly members: ReadonlySet<string>;
}

export function nameProgram(
  program: ChartProgram,
  contents: Contents,
  dialect: ChartDialect,
): ProgramNames {
  const names = new Map<Field | Procedure | Constant, string>();
  const [members, nodes] = [new Namer(dialect, "isReserved"), new Namer(dialect)];
  // Fixed code calls the entry points and reads the fields by name, so those come first.
  for (const each of new Set([
    ...Object.values(program.entryPoints),
    ...contents.fields,
    ...contents.procedures,
  ]))
    names.set(
      each,
      members.give("isStatic" in each && each.isStatic ? "static" : "member", each.name),
    );
  for (const constant of contents.constants)
    names.set(constant, members.give("constant", constant.name));
  for (const { fields } of contents.structs) {
    const own = new Namer(dialect);
    for (const field of fields) names.set(field, own.give("member", field.name));
  }
  return {
    nodes: new Map(
      program.nodes.map((state) => [state, nodes.give("node", state.parent ? state.name : "root")]),
    ),
    of: (named) => names.get(named) ?? named.name,
    members: members.given,
  };
}
