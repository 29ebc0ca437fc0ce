// The program's own names. None is part of the API, so one that is taken just gets a number.
import { capitalize, freeName, wordsOf } from "../../emit/naming/names.js";
import { memoize, memoizeByText } from "../../support/memoize.js";
import type { ChartState } from "../model/chart.js";
import { isTop } from "../model/structure.js";
import type { ChartProgram, SupportProgram } from "../program/program.js";
import { type Contents, contentsOf } from "../program/walk.js";
import { homeNamesOf } from "./api.js";
import type { ChartDialect } from "./dialect.js";

export function wordsFor(name: string): string[] {
  if (/^[a-z]{1,60}$/.test(name)) return [name];
  // A child's names have dots.
  const words = name
    .slice(0, 60)
    .split(".")
    .flatMap((part) => wordsOf(part));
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
    private readonly isForbidden: (name: string) => boolean,
  ) {}

  give(kind: Parameters<ChartDialect["spell"]>[0], name: string): string {
    const spelled = this.dialect.spell(kind, wordsFor(name));
    const count = this.counts.get(spelled) ?? 0;
    const free = freeName(
      spelled,
      (each) => this.given.has(each) || this.given.has(twinOf(each)) || this.isForbidden(each),
      Math.max(count, 1) + 1,
    );
    this.counts.set(spelled, count + 1);
    this.given.add(free);
    return free;
  }
}

export interface ProgramNames {
  /** Without a state, it gives the name of a slot's value while no child is active. */
  ofNode(state?: ChartState): string;
  /** For a field, a procedure, a constant, or a function of the fixed code. */
  of(named: { readonly name: string }): string;
  /** No local may hide one of these. */
  isMember(name: string): boolean;
}

const membersOfSupport = memoize(
  ({ entryPoints, services, fields }: SupportProgram): readonly string[] =>
    [
      ...contentsOf([...Object.values(entryPoints), ...services], [], true).procedures,
      ...fields,
    ].map(({ name }) => name),
);

/** The support code's names are the same for every chart. They are chosen so that none clashes. */
export const namesOfSupport = memoize((support: SupportProgram) =>
  memoize((spell: ChartDialect["spell"]): ProgramNames => {
    const spelled = memoizeByText((name) => spell("member", wordsFor(name)));
    const members = new Set(membersOfSupport(support).map(spelled));
    return {
      ofNode: () => {
        throw new Error("The support code names no state.");
      },
      of: ({ name }) => spelled(name),
      isMember: (name) => members.has(name),
    };
  }),
);

export function nameProgram(
  program: ChartProgram,
  { procedures, constants }: Contents,
  dialect: ChartDialect,
): ProgramNames {
  const inherited = namesOfSupport(program.support)(dialect.spell);
  const [names, homes] = [new Map<object, string>(), homeNamesOf(program.chart)];
  // An override must name its parameters as the support code does, so no member takes one of those names.
  const parameters = new Set(
    program.overrides.flatMap((each) =>
      each.parameters.map((parameter) => inherited.of(parameter)),
    ),
  );
  const members = new Namer(
    dialect,
    (name) =>
      dialect.isReserved(name) ||
      inherited.isMember(name) ||
      homes.includes(name) ||
      parameters.has(name),
  );
  const nodes = new Namer(dialect, dialect.isKeyword);
  // Fixed code names these, so they come first.
  const fields = [...Object.values(program.fields), ...(program.trace?.fields ?? [])];
  for (const each of new Set([...fields, program.sameStatus, ...procedures]))
    if (!("overrides" in each))
      names.set(
        each,
        members.give("isStatic" in each && each.isStatic ? "static" : "member", each.name),
      );
  for (const constant of constants) names.set(constant, members.give("constant", constant.name));
  // A child's fields get the names that its own file gives them.
  for (const { fields } of [program.memory, ...program.childMemories]) {
    const namer = new Namer(dialect, dialect.isKeyword);
    for (const field of fields) names.set(field, namer.give("member", field.name));
  }
  const nodeNames = new Map(
    [undefined, ...program.nodes].map((state) => [
      state,
      nodes.give("node", !state ? "none" : isTop(state) ? "root" : state.name),
    ]),
  );
  return {
    ofNode: (state) => nodeNames.get(state) as string,
    of: (named) => names.get(named) ?? inherited.of(named),
    isMember: (name) => members.given.has(name) || inherited.isMember(name) || homes.includes(name),
  };
}
