// A machine's context as variables, and its input as the chart's inputs.
import { returnedKeysOf } from "./data/reads.js";
import {
  type Type,
  hasPart,
  shapeOf,
  typeOfShape,
  unknownType,
  untranslatable,
} from "./data/types.js";
import { NIL, type Term, type Value, objectOf, term, valueOfJson } from "./data/values.js";
import { declaredType } from "./declared.js";
import type { ChartInput, Flow } from "./flow.js";
import { type Json, fieldOf } from "./json.js";

/** Before any code is read: the keys that the context is declared with, or begins with. */
export function declareContext(flow: Flow, context: Json | undefined): void {
  const [{ annotations }, fields] = [flow.family, flow.fieldsOf(flow.contextType)];
  const annotation = declaredType(flow.machine, "context", annotations);
  const declared = annotation && annotations.fieldsOf(annotation);
  const input: Json = { span: flow.sketch.root.span, code: { kind: "unknown" } };
  const written =
    context?.code?.kind === "function"
      ? flow.family.constants.applied(context.code, [input])
      : context;
  const returned =
    context?.code?.kind === "function" ? returnedKeysOf(context.code, () => false) : undefined;
  for (const key of new Set([
    ...(context?.fields?.keys() ?? []),
    ...(returned ?? []),
    ...(declared?.keys() ?? []),
  ])) {
    const [field, first] = [declared?.get(key), written?.fields?.get(key)];
    const own = (): Type | undefined =>
      field
        ? annotations.typeOfField(field, key)
        : first?.annotation && annotations.typeOf(first.annotation, key);
    const type = fields.get(key) ?? own() ?? unknownType(key);
    // A counter is an Int until something with a fraction is assigned to it.
    const isCounter = shapeOf(type)?.kind === "Double" && Number.isInteger(first?.value);
    if (!fields.has(key))
      fields.set(key, {
        ...type,
        isDeclared: false,
        ...(isCounter && { cell: typeOfShape({ kind: "Int" }, false).cell }),
      });
  }
  for (const key of fields.keys()) flow.variable(key);
}

export class ContextWriter {
  readonly inputs: ChartInput[] = [];
  private readonly named = new Map<string, ChartInput>();

  /** `givenKeys` are those that a parent gives, in version 4. */
  constructor(
    private readonly flow: Flow,
    private readonly config: Json,
    private readonly givenKeys: readonly string[],
  ) {}

  write(): void {
    const { flow, config } = this;
    const [{ sketch, family }, context] = [flow, fieldOf(config, "context")];
    const { types } = family.writer;
    const first =
      context &&
      flow.attempt(context.span, () =>
        flow.expressions.apply(valueOfJson(context), [objectOf({ input: this.input() })]),
      );
    for (const [key, type] of flow.fieldsOf(flow.contextType)) {
      const [{ text: name }, span] = [
        flow.variable(key),
        context?.fields?.get(key)?.span ?? context?.span ?? sketch.root.span,
      ];
      const isGiven = this.givenKeys.includes(key);
      // A declared key that has no first value is given from outside, as with `withContext`.
      const isFromOutside = context !== undefined || (this.isDeclared(key) && !type.isOptional);
      const valueOf = (): Value =>
        first ? flow.expressions.members.field(first, key) : isFromOutside ? untranslatable() : NIL;
      let text = isGiven
        ? undefined
        : flow.attempt(span, () => family.writer.as(valueOf(), type).text);
      if (text === undefined) {
        text = this.inputFor(`first ${key}`, type, isGiven ? key : undefined).text;
        if (!isGiven)
          sketch.leave(
            span,
            `The first value of ${name} is not translated. Give it as the input ${text}.`,
          );
      }
      const used = text;
      this.inputs.push(
        ...[...this.named.values()].filter(
          (each) => !this.inputs.includes(each) && new RegExp(`\\b${each.name}\\b`).test(used),
        ),
      );
      const isGuess = family.isFromJson
        ? !/^(Bool|String)$/.test(types.of(type))
        : !this.isDeclared(key) && hasPart(type, (part) => !shapeOf(part));
      sketch.sections.data.push({
        text: `${types.declarationOf(`var ${name}`, type)} = ${text}`,
        ...{ span, comments: isGuess ? ["The type is a guess."] : [] },
      });
    }
    for (const gap of context?.gaps ?? [])
      sketch.leave(
        gap,
        "This part of the context cannot be worked out. Its keys are variables only if the machine's code names them.",
      );
  }

  private isDeclared(key: string): boolean {
    const { annotations } = this.flow.family;
    const annotation = declaredType(this.flow.machine, "context", annotations);
    return annotation !== undefined && annotations.fieldsOf(annotation)?.has(key) === true;
  }

  /** A `null` key stands for the whole of an input that is no object. */
  private inputFor(written: string, type: Type, key?: string | null): Term {
    const name = this.flow.dataName(written, "input", `input ${written}`);
    if (!this.named.has(name)) this.named.set(name, { name, type, key });
    return term(name, type);
  }

  private input(): Value {
    const { flow } = this;
    const { annotations, writer } = flow.family;
    const annotation = declaredType(flow.machine, "input", annotations);
    const declared = annotation && annotations.fieldsOf(annotation);
    if (
      annotation &&
      !declared &&
      annotations.alternativesOf(annotation).every(({ node }) => /Keyword$/.test(node.type))
    )
      return this.inputFor(
        "input",
        flow.typeAt("whole input", () => annotations.typeOf(annotation, "input")),
        null,
      );
    const record = flow.recordAt("input", () => declared);
    const other = (key: string): Term =>
      this.inputFor(
        flow.fieldsOf(flow.contextType).has(key) ? `given ${key}` : key,
        writer.learner.fieldOf(record, key),
        key,
      );
    return {
      kind: "object",
      other,
      isWhole: declared !== undefined,
      fields: new Map([...flow.fieldsOf(record).keys()].map((key) => [key, () => other(key)])),
    };
  }
}
