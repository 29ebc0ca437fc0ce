// What a state invokes. A promise becomes a task, a callback a stream, and a machine a child or a task.
import type { Node } from "@babel/types";
import { type Type, typeOfShape, unknownType, withOptional } from "./data/types.js";
import { NIL, type ObjectValue, type Term, type Value, term } from "./data/values.js";
import type { ChildFlow, Flow } from "./flow.js";
import { type Arguments, NO_EVENT, type Site } from "./site.js";
import { type Json, fieldOf, textIn } from "./json.js";
import type { Annotation, Closure } from "./script/code.js";
import {
  bare,
  isCall,
  isFunction,
  namesInPattern,
  nodesIn,
  plainKeyOf,
  typeAfter,
} from "./script/syntax.js";

export interface Outcome {
  readonly trigger: string;
  readonly event: ObjectValue;
}

export interface Invoked {
  readonly call: string;
  readonly name: string;
  readonly done: Outcome;
  readonly failed: Outcome;
  /** It is not expected to end. */
  readonly goesOn: boolean;
  /** For a stream: its item's trigger, and how each kind of item is raised as an event. */
  readonly items?: {
    readonly trigger: string;
    readonly raises: readonly { readonly guard?: string; readonly action: string }[];
  };
}

function eventWith(key: string, value: () => Value, isRead: boolean): ObjectValue {
  return {
    kind: "object",
    fields: new Map(isRead ? [[key, value]] : []),
    other: (other) => (other === key ? value() : (NO_EVENT.other?.(other) ?? NIL)),
  };
}

/** The function that is given `sendBack`, with its name for that. */
function callbackIn({ code }: Json): (Closure & { readonly sender?: string }) | undefined {
  const given =
    code?.kind === "builtIn" && code.name === "fromCallback" ? code.args[0]?.code : undefined;
  if (given?.kind === "function")
    return {
      ...given,
      sender: given.node.params
        .flatMap((each) => namesInPattern(each))
        .find(([, keys]) => keys?.[0] === "sendBack")?.[0],
    };
  const body = code?.kind === "function" ? code.node.body : undefined;
  const result =
    body?.type === "BlockStatement"
      ? body.body.find((each) => each.type === "ReturnStatement")?.argument
      : body;
  const inner = result && bare(result);
  return code?.kind === "function" && inner && isFunction(inner)
    ? { ...code, node: inner, sender: inner.params[0] && plainKeyOf(inner.params[0]) }
    : undefined;
}

function resultTypeIn(flow: Flow, { code }: Json): Annotation | undefined {
  const own = code?.kind === "builtIn" ? code.args[0]?.code : code;
  const node = own?.kind === "function" ? typeAfter(own.node.returnType) : undefined;
  const returned =
    own?.kind === "function" && node
      ? flow.family.annotations.awaited({ node, scope: own.scope })
      : undefined;
  return (
    (code?.kind === "builtIn" && code.name === "fromPromise" ? code.typeArguments[0] : undefined) ??
    returned
  );
}

export class Invokes {
  constructor(private readonly flow: Flow) {}

  /** Children come first, as any action may send to one. */
  declareChild(invoke: Json, label: string): ChildFlow | undefined {
    const [{ flow }, { json, name }] = [this, this.sourceOf(invoke, label)];
    const given = flow.version === 4 ? fieldOf(invoke, "input") : undefined;
    const value =
      given &&
      flow.attempt(given.span, () =>
        flow.resultOf(given, flow.argumentsAt({ label, event: NO_EVENT })),
      );
    const child = flow.family.childOf(
      json,
      value?.kind === "object" ? [...value.fields.keys()] : [],
    );
    const own = child && { flow: child.flow, name: this.childName(invoke, name) };
    if (own) flow.children.set(textIn(invoke, "id") ?? own.name, own);
    return child;
  }

  /** A state cannot run one task twice, so `repeats` counts its earlier invokes of the same source. */
  read(invoke: Json, label: string, repeats: number): Invoked {
    const [{ flow }, { json, name: own }, site] = [
      this,
      this.sourceOf(invoke, label),
      { label, event: NO_EVENT },
    ];
    const written = repeats > 0 ? `${own} ${repeats + 1}` : own;
    const [child, input] = [this.declareChild(invoke, label), fieldOf(invoke, "input")];
    if (fieldOf(invoke, "autoForward")?.value)
      flow.sketch.leave(
        invoke.span,
        `Each event is forwarded to ${written}. The chart does not do that, so the app must.`,
      );
    if (child) return this.runChild(child, this.childName(invoke, written), input, site);
    const { writer, annotations, failure } = flow.family;
    const given =
      input &&
      flow.attempt(input.span, () =>
        flow.argumentsIn(
          flow.resultOf(input, flow.argumentsAt(site)),
          input.fields ? "input" : "value",
        ),
      );
    const needs = given
      ? { args: given }
      : flow.host.needsOf(input ?? (flow.version === 4 ? json : { span: json.span }), site);

    // It has a result, or a reason to fail, once a transition reads that.
    const outcomes = flow.recordAt(`outcomes ${written}`);
    const declared = flow.typeAt(`result ${written}`, () => {
      const annotation = resultTypeIn(flow, json);
      return annotation
        ? annotations.typeOf(annotation, `${written} result`)
        : unknownType(`${written} result`);
    });
    const [isRead, reads] = [
      (key: string) => flow.fieldsOf(outcomes).has(key),
      (key: string, value: Term) => (): Term => (writer.learner.fieldOf(outcomes, key), value),
    ];
    const [result, reason] = [
      term(flow.parameterName("output"), declared),
      { ...term(flow.parameterName("reason"), withOptional(failure, true)), isSure: true },
    ];
    const callback = callbackIn(json);
    const stream =
      callback && !fieldOf(invoke, "onDone") ? this.streamOf(callback, written) : undefined;
    const resultType = stream?.type ?? (isRead("result") ? declared : undefined);
    const ending =
      (resultType ? `: ${writer.types.of(resultType)}` : "") +
      (isRead("reason") ? ` fails ${writer.types.present(failure)}` : "");
    const remark =
      json.code?.kind === "machine"
        ? "It is a machine, which --dir makes a chart of its own."
        : callback && !stream
          ? "It runs until it is cancelled, and sends its events to the chart."
          : needs.remark;
    const call = flow.host.call({
      kind: stream ? "stream" : "task",
      name: written,
      args: needs.args,
      ending,
      origin: json,
      remark,
      isRepeatable: callback !== undefined,
    });
    const name = call.slice(0, call.indexOf("("));
    const outcomeOf = (word: string, key: string, part: string, value: Term): Outcome => ({
      trigger: `${name}.${word}${flow.signatureOf(isRead(part) ? [[key, value]] : [])}`,
      event: eventWith(flow.version === 4 ? "data" : key, reads(part, value), isRead(part)),
    });
    return {
      ...{ call, name, goesOn: callback !== undefined },
      ...{
        done: outcomeOf("done", "output", "result", result),
        failed: outcomeOf("failed", "error", "reason", reason),
      },
      items: stream && {
        trigger: `${name}.item${flow.signatureOf([["item", term(flow.parameterName("item"), stream.type)]])}`,
        raises: stream.raises,
      },
    };
  }

  sourceOf(invoke: Json, label: string): { json: Json; name: string } {
    const src = fieldOf(invoke, "src") ?? { span: invoke.span };
    const name = textIn(src) ?? textIn(src, "type");
    if (name === undefined && src.fields)
      this.flow.sketch.refuse(invoke.span, "This task, which has no name,");
    const json =
      (name === undefined
        ? undefined
        : this.flow.implementationOf(["actors", "services", "activities"], name)) ?? src;
    return { json, name: name ?? src.name ?? textIn(invoke, "id") ?? `${label} task` };
  }

  private childName(invoke: Json, written: string): string {
    const [{ flow }, id] = [this, textIn(invoke, "id") ?? written];
    const isStateName = flow.sketch.states.some(({ name }) => name === id);
    return flow.family.names.of(
      isStateName ? `${id} child` : id,
      "child",
      `child ${invoke.span.source.path} ${invoke.span.start} ${id}`,
    );
  }

  private runChild(
    { flow: own, inputs, result }: ChildFlow,
    name: string,
    input: Json | undefined,
    site: Site,
  ): Invoked {
    const { flow } = this;
    const origin = input ?? { span: own.sketch.root.span };
    const args = inputs.map(({ name: inputName, type, key }) => {
      const whole = (): Value => (input ? flow.resultOf(input, flow.argumentsAt(site)) : NIL);
      const text =
        key === undefined
          ? undefined
          : flow.attempt(
              origin.span,
              () =>
                flow.family.writer.as(
                  key === null ? whole() : flow.expressions.members.field(whole(), key, true),
                  type,
                ).text,
            );
      return text ?? flow.host.ask(`${inputName} for ${name}`, origin, site, type);
    });
    flow.sketch.use(own.sketch.root.name, origin.span);
    flow.sketch.sections.members.push({
      text: `child ${name}: ${own.sketch.root.name}`,
      span: origin.span,
    });
    const output: Arguments = result
      ? [["output", term(flow.parameterName("output"), result)]]
      : [];
    const event = eventWith(
      flow.version === 4 ? "data" : "output",
      () => output[0]?.[1] ?? NIL,
      true,
    );
    return {
      ...{ call: `${name}(${args.join(", ")})`, name, goesOn: true },
      ...{
        done: { trigger: `${name}.done${flow.signatureOf(output)}`, event },
        failed: { trigger: `${name}.failed`, event: NO_EVENT },
      },
    };
  }

  /** Undefined unless each event that it sends is plain to see, and one item can stand for any of them. */
  private streamOf(
    { node, scope, sender }: Closure & { readonly sender?: string },
    name: string,
  ): (Pick<NonNullable<Invoked["items"]>, "raises"> & { type: Type }) | undefined {
    const { flow } = this;
    const typeSentBy = (use: Node, parent: Node | undefined): string | undefined => {
      const [first] = parent && isCall(parent) && parent.callee === use ? parent.arguments : [];
      const json = first && flow.family.constants.valueOf(first, scope);
      return textIn(json) ?? textIn(json, "type");
    };
    const sent = [...nodesIn(node.body)]
      .filter(([each]) => each.type === "Identifier" && each.name === sender)
      .map(([use, parent]) => typeSentBy(use, parent));
    const events = [...new Set(sent)]
      .filter((each) => each !== undefined)
      .filter((each) => flow.events.has(each));
    if (sent.includes(undefined) || events.length === 0 || flow.hasWildcards) return undefined;
    const [item, parameters] = [
      flow.parameterName("item"),
      events.flatMap((event) => flow.parametersOf(event)),
    ];
    const raise = (event = ""): string => `raise ${flow.events.get(event) ?? ""}`;
    if (parameters.length > 0)
      return events.length === 1 && parameters[0] && !parameters[1]
        ? { type: parameters[0][1].type, raises: [{ action: `${raise(events[0])}(${item})` }] }
        : undefined;
    const type = flow.typeAt(`items ${name}`, () =>
      typeOfShape({
        kind: "enum",
        name: `${name} event`,
        values: new Map(events.map((each) => [each, each])),
      }),
    );
    return {
      type,
      raises: events.map((value) => ({
        guard: `${item} == ${flow.family.writer.as({ kind: "literal", value }, type).text}`,
        action: raise(value),
      })),
    };
  }
}
