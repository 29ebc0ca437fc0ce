// A guard or an action may be written in place, by its name, or as `{ type, params }`.
import type { Value } from "./data/values.js";
import type { Flow } from "./flow.js";
import type { Arguments, Site } from "./site.js";
import { type Json, fieldOf, textIn } from "./json.js";

export interface Named {
  /** Its code, or else what names it. */
  readonly json: Json;
  readonly name?: string;
  readonly params?: Value;
  /** Its params, as the first arguments of a method that stands for it. */
  readonly args: () => Arguments;
}

/** Version 4 has them beside the `type`. */
function paramsIn(flow: Flow, written: Json): Json | undefined {
  const others = [...(written.fields ?? [])].filter(([key]) => key !== "type" && key !== "params");
  if (flow.version === 4 && others.length > 0)
    return { span: written.span, fields: new Map(others) };
  for (const [key, { span }] of others)
    flow.sketch.refuse(span, `The key ${key} of a guard or an action`);
  return fieldOf(written, "params");
}

export function resolveNamed(
  flow: Flow,
  kind: "guards" | "actions",
  written: Json,
  site: Site,
): Named {
  const [name, given] = [textIn(written) ?? textIn(written, "type"), paramsIn(flow, written)];
  const valueOf = (json: Json): Value => flow.resultOf(json, flow.argumentsAt(site));
  const own = name === undefined ? undefined : flow.implementationOf([kind], name);
  // An implementation may be only another's name.
  const alias = textIn(own);
  return {
    json: (alias === undefined ? own : flow.implementationOf([kind], alias)) ?? written,
    name: name ?? written.name,
    params: given && flow.attempt(given.span, () => valueOf(given)),
    args: () =>
      given
        ? (flow.attempt(given.span, () => flow.argumentsIn(valueOf(given), "value")) ??
          flow.host.needsOf(given, site).args)
        : [],
  };
}
