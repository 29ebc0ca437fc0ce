// XState's guards as a chart's conditions.
import { literal, logic, not } from "./data/operators.js";
import { BOOL, type Value, inBrackets, term } from "./data/values.js";
import type { Flow } from "./flow.js";
import type { Site } from "./site.js";
import { type Json, fieldOf, itemsOf, textIn } from "./json.js";
import { resolveNamed } from "./named.js";
import type { StateTree } from "./states.js";

const MOST_DEEP = 20;

export class Guards {
  constructor(
    private readonly flow: Flow,
    private readonly tree: StateTree,
  ) {}

  /** Of a transition, with version 4's `in`. */
  conditionOf(transition: Json, site: Site): string | undefined {
    const [guard, place] = [fieldOf(transition, "guard"), fieldOf(transition, "in")];
    if (!guard && !place) return undefined;
    const test = logic("&&", place ? this.isIn(place) : literal(true), () =>
      guard ? this.testOf(guard, site) : literal(true),
    );
    return inBrackets(this.flow.family.writer.as(test, BOOL), 1);
  }

  testOf(written: Json, site: Site, depth = 0): Value {
    const { flow } = this;
    const {
      json,
      name = `${site.label} guard`,
      params,
      args,
    } = resolveNamed(flow, "guards", written, site);
    const { code } = json;
    const inner = (each: Json): Value => this.testOf(each, site, depth + 1);
    const [first] = code?.kind === "builtIn" && depth < MOST_DEEP ? code.args : [];
    if (code?.kind === "builtIn" && first && !first.gaps?.length) {
      if (code.name === "stateIn") return this.isIn(first);
      if (code.name === "not") return not(inner(first));
      const operator = code.name === "and" ? "&&" : code.name === "or" ? "||" : undefined;
      if (operator && first.items)
        return itemsOf(first).reduce(
          (sofar, each) => logic(operator, sofar, () => inner(each)),
          literal(operator === "&&"),
        );
    }
    const { operators } = flow.expressions;
    const own =
      code?.kind === "function"
        ? flow.attempt(json.span, () =>
            operators.truth(flow.expressions.resultAsTest(code, flow.argumentsAt(site, params))),
          )
        : undefined;
    const needs = own ? undefined : flow.host.needsOf(json, site);
    return (
      own ??
      term(
        flow.host.call({
          kind: "query",
          name,
          origin: json,
          ending: ": Bool",
          ...needs,
          args: [...args(), ...(needs?.args ?? [])],
        }),
        BOOL,
      )
    );
  }

  /** `"#id"`, `"a.b"` or `{ a: "b" }`. */
  private isIn(json: Json, path = ""): Value {
    const key = textIn(json);
    if (key === undefined && json.fields)
      return [...json.fields].reduce(
        (sofar, [name, inner]) => logic("&&", sofar, () => this.isIn(inner, `${path}.${name}`)),
        literal(true),
      );
    const target = key?.startsWith("#") ? json : { ...json, value: key && `${path}.${key}` };
    const [state] = this.tree.targetsOf(this.flow.sketch.root, target);
    return state ? term(`in(${state.name})`, BOOL) : literal(false);
  }
}
