// XState's actions as a chart's statements.
import { ifStatementOf } from "../sketch.js";
import { assignmentsOf } from "./assignments.js";
import { untranslatable } from "./data/types.js";
import type { Value } from "./data/values.js";
import { enqueuedBy } from "./enqueued.js";
import type { Flow } from "./flow.js";
import { placeOfCode } from "./host.js";
import type { Site } from "./site.js";
import type { Guards } from "./guards.js";
import { type Json, fieldOf, itemsOf, textIn } from "./json.js";
import { type Named, resolveNamed } from "./named.js";
import type { BuiltIn } from "./script/code.js";
import { calledNameOf, nodesIn } from "./script/syntax.js";

/** Whatever stood in for these, the chart would go through other states. */
const STEERING = /^(spawn|spawnChild|stopChild|raise)$/;
const MOST_DEEP = 20;

export class Actions {
  private depth = 0;

  constructor(
    readonly flow: Flow,
    readonly guards: Guards,
  ) {}

  statementsOf(json: Json | undefined, site: Site): string[] {
    const { flow } = this;
    const all = itemsOf(json)
      .flatMap((each) => (each.items ? itemsOf(each) : each))
      .map((each) => resolveNamed(flow, "actions", each, site));
    const isAssign = ({ json: { code } }: Named): boolean =>
      code?.kind === "builtIn" && code.name === "assign";
    return (
      flow.assignsFirst ? [...all.filter(isAssign), ...all.filter((each) => !isAssign(each))] : all
    ).flatMap((each) => this.statementsOfOne(each, site));
  }

  /** `to` is the child that gets it. */
  raising(
    event: () => Value,
    origin: Json,
    site: Site,
    to?: { readonly name: string; readonly flow: Flow },
  ): string[] | undefined {
    const [{ flow }, target] = [this, to?.flow ?? this.flow];
    const [{ writer }, { members }] = [flow.family, flow.expressions];
    const sent = flow.attempt(origin.span, () => {
      const value = event();
      const type = value.kind === "object" ? members.field(value, "type") : value;
      return type.kind === "literal" ? { value, type: String(type.value) } : untranslatable();
    });
    const name = sent && target.events.get(sent.type);
    if (!sent || (name === undefined && target.hasWildcards)) return undefined;
    if (name === undefined) {
      flow.sketch.leave(
        origin.span,
        `No transition takes ${sent.type}, so it is not sent. If the app listens for it, call an action there.`,
      );
      return [];
    }
    const payload = target.payloadOf(sent.type);
    for (const key of sent.value.kind === "object" && !to ? sent.value.fields.keys() : [])
      if (key !== "type") flow.attempt(origin.span, () => writer.learner.fieldOf(payload, key));
    const args = [...target.fieldsOf(payload)].map(([key, type]) => {
      const own = flow.attempt(
        origin.span,
        () =>
          writer.as(
            sent.value.kind === "object"
              ? members.field(sent.value, key)
              : { kind: "literal", value: null },
            type,
          ).text,
      );
      return own ?? flow.host.ask(`${key} of ${name}`, origin, site, type);
    });
    return [
      `raise ${to ? `${to.name}.` : ""}${name}${args.length > 0 ? `(${args.join(", ")})` : ""}`,
    ];
  }

  private statementsOfOne(named: Named, site: Site): string[] {
    const [{ flow }, { json, name, params, args }] = [this, named];
    const { code } = json;
    if (name?.startsWith("xstate.") && name !== "xstate.assign" && name !== "xstate.log")
      flow.sketch.refuse(json.span, `The built-in ${name}`);
    this.refuseSteering(json, /^spawn/);
    this.depth++;
    const own =
      code?.kind === "builtIn" && this.depth < MOST_DEEP
        ? this.ofBuiltIn(code, named, site)
        : undefined;
    this.depth--;
    if (own) return own;
    if (
      code?.kind === "builtIn" &&
      /^(spawn|spawnChild|stopChild|stop|cancel|raise)$/.test(code.name)
    )
      flow.sketch.refuse(
        placeOfCode(json),
        `This ${code.name}, which changes the flow in a way that a chart cannot say,`,
      );
    this.refuseSteering(
      json,
      code?.kind === "builtIn" && /^(pure|choose)$/.test(code.name) ? /^(raise|send)$/ : STEERING,
    );
    const needs = flow.host.needsOf(json, site, params);
    const kind = code?.kind === "builtIn" ? code.name : undefined;
    const remark =
      kind === undefined ? needs.remark : (REMARKS[kind] ?? `It stands for XState's ${kind}.`);
    const all = new Map(
      [...args(), ...needs.args].map((each) => [
        each[1].text + (each[1].text.match(/^\w+$/) ? "" : each[0]),
        each,
      ]),
    );
    return [
      flow.host.call({
        kind: "action",
        name: name ?? `${site.label} ${kind ?? "action"}`,
        origin: json,
        args: [...all.values()],
        remark,
      }),
    ];
  }

  private refuseSteering({ code }: Json, pattern: RegExp): void {
    const parts =
      code?.kind === "builtIn"
        ? code.args
            .flatMap((arg) => [arg, ...(arg.fields?.values() ?? [])])
            .map((each) => each.code)
        : [code];
    for (const part of parts)
      for (const [node] of part && "node" in part && part.node ? nodesIn(part.node) : []) {
        const called = calledNameOf(node) ?? "";
        if (pattern.test(called) && part && "scope" in part && part.scope)
          this.flow.sketch.refuse(
            part.scope.spanOf(node),
            `This ${called}, which changes the flow in a way that a chart cannot say,`,
          );
      }
  }

  private ofBuiltIn(
    { name: kind, args: [first, second, third] }: BuiltIn,
    { name, params }: Named,
    site: Site,
  ): string[] | undefined {
    const { flow } = this;
    const valueOf = (json: Json) => (): Value =>
      flow.resultOf(json, flow.argumentsAt(site, params));
    if (!first) return undefined;
    if (kind === "assign")
      return assignmentsOf(flow, { changes: valueOf(first), origin: first, name, params }, site);
    if (kind === "choose") return this.branches(first, site);
    if (kind === "enqueueActions") return enqueuedBy(this, first, site, params);
    const isToItself = kind === "raise" || (kind === "send" && !fieldOf(second, "to"));
    const hasDelay = fieldOf(kind === "sendTo" ? third : second, "delay") !== undefined;
    if (isToItself) {
      const own = hasDelay ? undefined : this.raising(valueOf(first), first, site);
      if (!own)
        flow.sketch.refuse(
          first.span,
          `An event that the machine sends itself ${hasDelay ? "later" : "and that has no fixed type"}`,
          hasDelay ? "Use after in a copy, and import that." : undefined,
        );
      else if (kind === "send" && own.length > 0)
        flow.sketch.warn(
          first.span,
          "XState handles this event after any that are raised in the same step. The chart handles them in order.",
          "Check that the order does not matter.",
        );
      return own ?? [];
    }
    const [to, event] = kind === "send" ? [fieldOf(second, "to"), first] : [first, second];
    const child =
      /^(send|sendTo|forwardTo)$/.test(kind) && !hasDelay
        ? flow.children.get(textIn(to) ?? "")
        : undefined;
    return (
      child &&
      this.raising(
        kind === "forwardTo" || !event ? () => site.event : valueOf(event),
        event ?? first,
        site,
        child,
      )
    );
  }

  private branches(json: Json, site: Site): string[] | undefined {
    if (!json.items?.every(({ fields }) => fields)) return undefined;
    return json.items.reduceRight((otherwise: string[], branch) => {
      const [cond, body] = [
        fieldOf(branch, "cond"),
        this.statementsOf(fieldOf(branch, "actions"), site),
      ];
      const test =
        cond && this.guards.conditionOf({ ...branch, fields: new Map([["guard", cond]]) }, site);
      return test === undefined ? body : [ifStatementOf(test, body, otherwise)];
    }, []);
  }
}

const REMARKS: Readonly<Record<string, string>> = {
  assign:
    "It is an assign whose keys cannot be told, and an action cannot assign. Write it in the chart instead.",
  enqueueActions: "An action cannot assign, so write any assign of it in the chart.",
  pure: "An action cannot assign, so write any assign of it in the chart.",
  sendParent: "It sends an event to whatever runs this machine.",
};
