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
  /** Tells it from others of the same name. */
  readonly key?: unknown;
  readonly parameters?: Readonly<Record<Name, Type>>;
  readonly result?: Type;
}

/** Its body is made when it is first read. */
export class LazyProcedure implements Procedure {
  declare readonly name: string;
  declare readonly parameters: readonly Local[];
  declare readonly result: Type;
  private made: readonly Statement[] | undefined;

  constructor(
    head: Omit<Procedure, "body">,
    private readonly makeBody: () => readonly Statement[],
  ) {
    Object.assign(this, head);
  }

  get body(): readonly Statement[] {
    return (this.made ??= this.makeBody());
  }
}

/** The one procedure of this name. Its body is made when it is first read, so it may call itself. */
export function procedure<Name extends string = never>(
  unit: Unit,
  signature: Signature<Name>,
  bodyOf: (parameters: Readonly<Record<Name, Local>>) => readonly Statement[],
): Procedure {
  return once(unit, signature.key ?? signature.name, () => {
    const { name, comment, isStatic, topic, result = VOID } = signature;
    const parameters = Object.entries<Type>(signature.parameters ?? {}).map(([own, type]) =>
      local(own, type),
    );
    const byName = Object.fromEntries(parameters.map((each) => [each.name, each])) as Record<
      Name,
      Local
    >;
    return new LazyProcedure(
      { name, comment, isStatic, topic, isSupport: unit.isSupport, parameters, result },
      () => bodyOf(byName),
    );
  });
}

/** Code that calls the host. If that throws, the rest of this code is dropped, and what follows goes on. */
export function attempt({ traits }: Unit, ...body: readonly Statement[]): readonly Statement[] {
  return traits.hostThrows ? [run(runtime("attempt", VOID, doing(body)))] : body;
}
