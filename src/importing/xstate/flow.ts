// One machine while it is being translated with its variables and its events.
import type { Span } from "../../diagnostics/diagnostic.js";
import { lazily } from "../../support/memoize.js";
import { Names } from "../names.js";
import type { Sketch } from "../sketch.js";
import type { Annotations, Field } from "./data/annotations.js";
import { Expressions } from "./data/expressions.js";
import { type Type, shapeOf, typeOfShape } from "./data/types.js";
import {
  type ObjectValue,
  type Term,
  type Value,
  type Writer,
  hasAllFields,
  objectOf,
  term,
  valueOfJson,
} from "./data/values.js";
import { declaredEvents } from "./declared.js";
import { Host } from "./host.js";
import { type Json, fieldOf } from "./json.js";
import type { MachineCode } from "./script/code.js";
import type { Constants } from "./script/constants.js";
import type { Arguments, Site } from "./site.js";
import type { Version } from "./versions.js";

/** What a machine and those that it invokes share in one translation. */
export interface Family {
  readonly writer: Writer;
  readonly constants: Constants;
  readonly annotations: Annotations;
  /** Of types and methods. A parent's host is also its children's. */
  readonly names: Names;
  /** The type of any error. */
  readonly failure: Type;
  readonly isFromJson: boolean;
  /** Translates an invoked machine. Undefined where it is to be a task. */
  childOf(machine: Json, givenKeys: readonly string[]): ChildFlow | undefined;
}

/** `key` is its key in XState's input, or null for all of that. Without one, it stands for a first value that is not translated. */
export interface ChartInput {
  readonly name: string;
  readonly type: Type;
  readonly key?: string | null;
}

export interface ChildFlow {
  readonly flow: Flow;
  readonly inputs: readonly ChartInput[];
  readonly result?: Type;
}

export class Flow {
  readonly expressions: Expressions;
  readonly host: Host = new Host(this);
  /** By the key in the context. */
  readonly variables = new Map<string, Term>();
  /** The chart's name for each event that some transition takes. */
  events: ReadonlyMap<string, string> = new Map();
  /** Nothing says which version it is for. */
  isVersionGuessed = false;
  /** Some state takes events that it does not name. */
  hasWildcards = false;
  /** By the id of each invoked machine that is a child. */
  readonly children = new Map<string, { readonly name: string; readonly flow: Flow }>();
  /** Of variables, inputs and children. */
  readonly dataNames: Names;
  readonly contextType: Type;
  private readonly taken = new Set<string>();
  private readonly declaredEvents = lazily(() =>
    declaredEvents(this.machine, this.family.annotations),
  );

  /** `key` tells it from the other machines in every translation. */
  constructor(
    readonly family: Family,
    readonly machine: MachineCode,
    readonly version: Version,
    readonly sketch: Sketch,
    private readonly key: string,
  ) {
    this.expressions = new Expressions(family.writer, family.constants, (name) =>
      this.taken.has(name),
    );
    this.contextType = this.recordAt("context");
    this.dataNames = new Names(this.fieldsOf(this.contextType).keys());
  }

  /** By default, version 4 runs all the assigns of a step before its other actions. */
  get assignsFirst(): boolean {
    const isSet = (key: string): boolean => fieldOf(this.machine.config, key)?.value === true;
    return (
      this.version === 4 && !isSet("predictableActionArguments") && !isSet("preserveActionOrder")
    );
  }

  get context(): ObjectValue {
    const keys = [...this.fieldsOf(this.contextType).keys()];
    return {
      kind: "object",
      isWhole: true,
      fields: new Map(keys.map((key) => [key, () => this.variable(key)])),
      other: (key) => this.variable(key),
    };
  }

  typeAt(key: string, make: () => Type): Type {
    return this.family.writer.learner.typeAt(`${this.key} ${key}`, make);
  }

  /** A record that gains each field that is read. */
  recordAt(key: string, declared?: () => ReadonlyMap<string, Field> | undefined): Type {
    return this.typeAt(key, () => {
      const fields = [...(declared?.() ?? [])].map(
        ([name, field]) => [name, this.family.annotations.typeOfField(field, name)] as const,
      );
      return typeOfShape(
        { kind: "record", name: key, fields: new Map(fields), isOpen: true },
        false,
      );
    });
  }

  fieldsOf(record: Type): Map<string, Type> {
    const shape = shapeOf(record);
    return shape?.kind === "record" ? shape.fields : new Map<string, Type>();
  }

  variable(key: string): Term {
    const type = this.family.writer.learner.fieldOf(this.contextType, key);
    const own = term(this.dataName(key, "value", `context ${key}`), type);
    this.variables.set(key, own);
    return own;
  }

  dataName(written: string, noun: string, key: string): string {
    const name = this.dataNames.of(written, noun, key);
    this.taken.add(name);
    return name;
  }

  /** A parameter cannot have the name of a variable. */
  parameterName(key: string): string {
    const name = new Names([]).fresh(key, "value");
    return this.taken.has(name) || name === "result" ? this.parameterName(`new ${name}`) : name;
  }

  parametersOf(event: string): Arguments {
    const fields = this.fieldsOf(this.payloadOf(event));
    return [...fields].map(([key, type]) => [key, term(this.parameterName(key), type)]);
  }

  payloadOf(event: string): Type {
    return this.recordAt(`event ${event}`, () => this.declaredEvents().get(event));
  }

  eventValue(event: string): ObjectValue {
    const other = (key: string): Term =>
      term(this.parameterName(key), this.family.writer.learner.fieldOf(this.payloadOf(event), key));
    const fields = this.parametersOf(event).map(
      ([key, value]) => [key, (): Value => value] as const,
    );
    return {
      kind: "object",
      other,
      fields: new Map([["type", (): Value => ({ kind: "literal", value: event })], ...fields]),
    };
  }

  /** With its brackets, or nothing. */
  signatureOf(parameters: Arguments): string {
    const { types } = this.family.writer;
    return parameters.length > 0
      ? `(${parameters.map(([, { text, type }]) => `${text}: ${types.of(type)}`).join(", ")})`
      : "";
  }

  /** What the options have under a name. */
  implementationOf(kinds: readonly string[], name: string): Json | undefined {
    const all = this.machine.options.flatMap((json) =>
      kinds.flatMap((kind) => fieldOf(fieldOf(json, kind), name) ?? []),
    );
    return all.at(-1);
  }

  /** What XState calls a function with. */
  argumentsAt({ event }: Site, params?: Value): Value[] {
    return this.version === 4
      ? [this.context, event]
      : [objectOf({ context: this.context, event }), ...(params ? [params] : [])];
  }

  /** Undefined where it cannot be translated. */
  attempt<Result>(span: Span, translate: () => Result): Result | undefined {
    this.family.writer.types.span = span;
    this.expressions.begin();
    return this.family.writer.learner.attempt(translate);
  }

  /** A function's result, or a plain value. The fields of an object may be functions too. */
  resultOf(json: Json, args: readonly Value[]): Value {
    const value = this.expressions.apply(valueOfJson(json), args);
    if (!json.fields || value.kind !== "object") return value;
    return {
      ...value,
      fields: new Map(
        [...value.fields].map(([key, field]) => [key, () => this.expressions.apply(field(), args)]),
      ),
    };
  }

  /** An object's fields, or else the one value. */
  argumentsIn(value: Value, name: string): Arguments {
    const { writer } = this.family;
    if (value.kind !== "object" || !hasAllFields(value)) return [[name, writer.alone(value, name)]];
    return [...value.fields].map(([key, field]) => [key, writer.alone(field(), key)]);
  }
}
