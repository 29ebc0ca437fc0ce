// How the parts of the lowering declare the procedures that they need.
import { VOID, doing, local, run, runtime } from "../program/build.js";
import type { Local, Procedure, Statement, Traits, Type } from "../program/program.js";
import type { Heading } from "./splitting.js";

/** The support code, or one chart's own code, while it is being lowered. */
export interface Unit {
  readonly traits: Traits;
  readonly isSupport: boolean;
  readonly made: Map<unknown, unknown>;
}

/** Makes something once for each key, and only if it is asked for. */
export function once<Made>({ made }: Unit, key: unknown, make: () => Made): Made {
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as Made;
}

/** A procedure's heading, its parameters by name, and its result if it has one. */
export interface Signature<Name extends string> extends Heading {
  readonly isHook?: boolean;
  /** Tells it from others of the same name. */
  readonly key?: unknown;
  readonly parameters?: Readonly<Record<Name, Type>>;
  readonly result?: Type;
}

/** The one procedure of this name. Its body is made when it is first read, so it may call itself. */
export function procedure<Name extends string = never>(
  unit: Unit,
  { key, parameters, result = VOID, ...heading }: Signature<Name>,
  bodyOf: (parameters: Readonly<Record<Name, Local>>) => readonly Statement[],
): Procedure {
  return once(unit, key ?? heading.name, () => {
    const locals = Object.entries<Type>(parameters ?? {}).map(([name, type]) => local(name, type));
    let body: readonly Statement[] | undefined;
    return {
      ...heading,
      isSupport: unit.isSupport,
      parameters: locals,
      result,
      get body() {
        return (body ??= bodyOf(
          Object.fromEntries(locals.map((each) => [each.name, each])) as Record<Name, Local>,
        ));
      },
    };
  });
}

/** Code that calls the host. If that throws, the rest of this code is dropped, and what follows goes on. */
export function attempt({ traits }: Unit, ...body: readonly Statement[]): readonly Statement[] {
  return traits.hostThrows ? [run(runtime("attempt", VOID, doing(body)))] : body;
}
