// The methods of the host that stand for a machine's actors, and for the code that cannot be translated.
import type { HostMember } from "../../chart/model/chart.js";
import type { Span } from "../../diagnostics/diagnostic.js";
import { lineOf } from "../../diagnostics/problem.js";
import { Names, camelCased } from "../names.js";
import { readsOf } from "./data/reads.js";
import { type Type, shapeOf } from "./data/types.js";
import type { Term, Value } from "./data/values.js";
import type { Flow } from "./flow.js";
import type { Json } from "./json.js";
import { type Arguments, NO_EVENT, type Site } from "./site.js";

/** A method of the host. `origin` is the code that it stands for. */
export interface Method {
  readonly kind: HostMember["kind"] | "stream";
  /** It only listens, so it starts again after a restore. */
  readonly isRepeatable?: boolean;
  readonly name: string;
  readonly args: Arguments;
  /** What follows the parameters, such as `: Bool`. */
  readonly ending?: string;
  readonly origin: Json;
  readonly remark?: string;
}

export class Host {
  private readonly methods = new Set<string>();

  constructor(private readonly flow: Flow) {}

  /** The arguments for a method that stands for this code. Code that cannot be seen gets all that the event has. */
  needsOf(json: Json, site: Site, params?: Value): Pick<Method, "args" | "remark"> {
    const { learner } = this.flow.family.writer;
    const named = (terms: readonly Term[]): Arguments =>
      terms.map((each) => [/\w*$/.exec(each.text)?.[0] ?? "", each]);
    const parts =
      json.code?.kind === "builtIn"
        ? json.code.args
        : json.code
          ? [json]
          : [...(json.fields?.values() ?? [])];
    const reads = parts.map((part) => {
      if (part.code?.kind === "function")
        return readsOf(
          part.code,
          this.flow.argumentsAt(site, params),
          this.flow.expressions,
          learner,
        );
      const terms =
        part.code?.kind === "unknown"
          ? [...site.event.fields.values()].flatMap((field) => learner.attempt(field) ?? [])
          : [];
      return { terms: terms.filter((each) => each.kind === "term"), objects: new Set<Value>() };
    });
    const terms = new Map(reads.flatMap((each) => each.terms).map((each) => [each.text, each]));
    const remark = reads.some(({ objects }) => objects.has(NO_EVENT))
      ? "It reads an event, which a chart has only in that event's transition. Keep what it needs in a variable."
      : undefined;
    return { args: named([...terms.values()]), remark };
  }

  /** The call of a query that stands for this code. */
  ask(name: string, origin: Json, site: Site, type: Type, params?: Value): string {
    const { learner, types } = this.flow.family.writer;
    if (shapeOf(type)?.kind === "Int" && !type.cell.isLocal)
      learner.attempt(() => learner.learn(type, { kind: "Double" }));
    return this.call({
      kind: "query",
      name,
      origin,
      ending: `: ${types.of(type)}`,
      ...this.needsOf(origin, site, params),
    });
  }

  /** Declares it, and gives its call. One that is given other kinds of arguments elsewhere becomes a second method. */
  call({ kind, name: written, args, ending = "", origin, remark, isRepeatable }: Method): string {
    const [{ sketch, family }, names] = [this.flow, new Names(args.map(([name]) => name))];
    const span = placeOfCode(origin);
    family.writer.types.span = span;
    const parameters = args.map(
      ([name, { type }]) => `${names.fresh(name, "value")}: ${family.writer.types.of(type)}`,
    );
    const signature = `(${parameters.join(", ")})${ending}`;
    // With a state's name, a task's `.done` could mean either.
    const isStateName =
      kind !== "query" &&
      kind !== "action" &&
      sketch.states.some((state) => state.name === camelCased(written));
    // Two functions are two methods, even if they come to have one name. All uses of one import are one.
    const place =
      origin.code && "node" in origin.code && origin.code.node
        ? `${span.source.path} ${span.start}`
        : "";
    const name = family.names.of(
      `${written}${isStateName ? " task" : ""}`,
      kind,
      `${kind} ${written} ${signature} ${place}`,
    );
    if (!this.methods.has(name)) {
      this.methods.add(name);
      const comments = family.isFromJson
        ? args.length > 0
          ? ["The types of its parameters are guesses."]
          : []
        : [
            `${origin.code ? "Its code is at" : "Its code was not found. It is named at"} ${span.source.path.replace(/.*[\\/]/, "")}:${lineOf(span)}.`,
          ];
      sketch.sections.members.push({
        text: `${isRepeatable ? "repeatable " : ""}${kind} ${name}${signature}`,
        span,
        comments,
      });
      const doubt = origin.code?.kind === "unknown" || !origin.code ? unseenCodeOf(kind) : "";
      sketch.leave(
        span,
        [`Write the ${kind} ${name} in the host.`, doubt, remark].filter(Boolean).join(" "),
      );
    }
    return `${name}(${args.map(([, { text }]) => text).join(", ")})`;
  }
}

function unseenCodeOf(kind: Method["kind"]): string {
  return kind === "action"
    ? "Its code was not seen: if that assigns or raises, write it in the chart instead."
    : "";
}

export function placeOfCode({ code, span }: Json): Span {
  const [node, scope] = code && "node" in code ? [code.node, code.scope] : [];
  return node && scope ? scope.spanOf(node) : span;
}
