// Which version of XState a machine is for, and version 4's config in the words of version 5.
import type { Span } from "../../diagnostics/diagnostic.js";
import { type Json, fieldOf, isUndefined, itemsOf, textIn } from "./json.js";
import type { MachineCode } from "./script/code.js";

export type Version = 4 | 5;

export const KEYS_OF = {
  4: /^(cond|internal|in|onEntry|onExit|activities|services|data|schema|tsTypes|strict|predictableActionArguments|preserveActionOrder|autoForward|forward)$/,
  5: /^(guard|reenter|actors|input|output|types|systemId|onSnapshot)$/,
};
const FUNCTIONS_OF = {
  4: /^(Machine|createModel|send|choose|pure|escalate|respond)$/,
  5: /^(setup|from[A-Z]\w+|enqueueActions|and|or|not|stateIn|emit)$/,
};
/** Their keys are the user's own words. */
const NAMING = /^(states|on|after|guards|actions|services|actors|delays)$/;
const DATA = /^(context|meta|params|input|output|data|types|schema|tsTypes)$/;

function* signsIn({ fields, items, code }: Json, hasOwnWords = false): Generator<Version> {
  const first = code?.kind === "function" ? code.node.params[0] : undefined;
  const keys =
    first?.type === "ObjectPattern"
      ? first.properties.map((each) =>
          "key" in each && each.key.type === "Identifier" ? each.key.name : "",
        )
      : [];
  if (keys.includes("context") || keys.includes("event")) yield 5;
  if (first?.type === "Identifier" && /^(ctx|context)$/.test(first.name)) yield 4;
  for (const version of [4, 5] as const) {
    if (code?.kind === "builtIn" && FUNCTIONS_OF[version].test(code.name)) yield version;
    for (const key of hasOwnWords ? [] : (fields?.keys() ?? []))
      if (KEYS_OF[version].test(key)) yield version;
  }
  for (const item of items ?? []) yield* signsIn(item);
  for (const arg of code?.kind === "builtIn" ? code.args : []) yield* signsIn(arg, true);
  for (const [key, field] of fields ?? [])
    if (hasOwnWords || !DATA.test(key))
      yield* signsIn(field, !hasOwnWords && NAMING.test(key) && !field.code);
}

/** By what most of its keys and functions say. Undefined for a machine that either version could have. */
export function versionOf({
  config,
  options,
  maker,
  typeArguments,
}: MachineCode): Version | undefined {
  if (FUNCTIONS_OF[5].test(maker)) return 5;
  if (FUNCTIONS_OF[4].test(maker) || typeArguments.length > 0) return 4;
  const signs = [config, ...options].flatMap((json) => [...signsIn(json)]);
  if (signs.length === 0) return undefined;
  return signs.filter((sign) => sign === 4).length * 2 > signs.length ? 4 : 5;
}

const text = (value: string | boolean, span: Span): Json => ({ span, value });
const list = (items: readonly Json[], span: Span): Json => ({ span, items });

/** An `undefined` takes the key out. */
export function changed(json: Json, changes: Readonly<Record<string, Json | undefined>>): Json {
  const fields = new Map(json.fields);
  for (const [key, value] of Object.entries(changes))
    if (value) fields.set(key, value);
    else fields.delete(key);
  return { ...json, value: undefined, fields };
}

export function mapped(json: Json | undefined, convert: (field: Json) => Json): Json | undefined {
  return json?.fields
    ? { ...json, fields: new Map([...json.fields].map(([key, field]) => [key, convert(field)])) }
    : json;
}

/** In version 4 a transition leaves its own state, unless it is `internal` or its target begins with a dot. */
function transitionIn5(json: Json, isAtTop: boolean): Json {
  if (json.items) return { ...json, items: json.items.map((each) => transitionIn5(each, isAtTop)) };
  if (json.code || isUndefined(json)) return json;
  const { span } = json;
  const targets = itemsOf(json.fields ? fieldOf(json, "target") : json);
  const isInternal =
    fieldOf(json, "internal")?.value ?? targets.some((each) => textIn(each)?.startsWith("."));
  const isChild = (each: Json): boolean => isAtTop && /^[^.#]/.test(textIn(each) ?? "");
  return changed(json, {
    target: list(
      targets.map((each) => (isChild(each) ? text(`.${textIn(each) ?? ""}`, each.span) : each)),
      span,
    ),
    ...{ guard: fieldOf(json, "cond"), reenter: text(!isInternal, span) },
    ...{ cond: undefined, internal: undefined, event: undefined, delay: undefined },
  });
}

/** Version 4 also takes a list, in which each transition has its key inside. */
function byKey(json: Json | undefined, key: string): Json | undefined {
  if (!json?.items) return json;
  const fields = new Map<string, Json>();
  for (const item of json.items) {
    const name = String(fieldOf(item, key)?.value ?? "xstate.unknown");
    fields.set(name, list([...itemsOf(fields.get(name)), item], item.span));
  }
  return { span: json.span, gaps: json.gaps, fields };
}

function invokeIn5(json: Json, isAtTop: boolean): Json {
  if (!json.fields) return changed({ span: json.span }, { src: json });
  const transitions = (key: string): Json | undefined => {
    const own = fieldOf(json, key);
    return own && transitionIn5(own, isAtTop);
  };
  return changed(json, {
    onDone: transitions("onDone"),
    onError: transitions("onError"),
    input: fieldOf(json, "data"),
    data: undefined,
  });
}

/** In version 4, a state without an `initial` is at first in none of its children. */
const NO_CHILD = "none yet";

export function stateIn5(json: Json, isAtTop = true): Json {
  if (!json.fields) return json;
  const [{ span }, convert] = [json, (each: Json): Json => transitionIn5(each, isAtTop)];
  const on = mapped(byKey(fieldOf(json, "on"), "event"), convert);
  const [always, onDone] = [fieldOf(json, "always"), fieldOf(json, "onDone")];
  const eventless = [...itemsOf(on?.fields?.get("")), ...itemsOf(always && convert(always))];
  const invokes = [
    ...itemsOf(fieldOf(json, "invoke")).map((each) => invokeIn5(each, isAtTop)),
    ...itemsOf(fieldOf(json, "activities")).map((src) => changed({ span: src.span }, { src })),
  ];
  const states = mapped(fieldOf(json, "states"), (each) => stateIn5(each, false));
  const isInNoChild =
    states?.fields?.size && !fieldOf(json, "initial") && textIn(json, "type") !== "parallel";
  const dropped = [
    "onEntry",
    "onExit",
    "activities",
    "data",
    "key",
    "schema",
    "tsTypes",
    "strict",
    "predictableActionArguments",
    "preserveActionOrder",
  ];
  return changed(json, {
    ...Object.fromEntries(dropped.map((key) => [key, undefined])),
    ...{
      on: on?.fields ? changed(on, { "": undefined }) : on,
      always: list(eventless, span),
      onDone: onDone && convert(onDone),
    },
    ...{
      invoke: list(invokes, span),
      after: mapped(byKey(fieldOf(json, "after"), "delay"), convert),
    },
    ...{
      entry: fieldOf(json, "entry") ?? fieldOf(json, "onEntry"),
      exit: fieldOf(json, "exit") ?? fieldOf(json, "onExit"),
    },
    ...{
      id: fieldOf(json, "id") ?? (isAtTop ? fieldOf(json, "key") : undefined),
      output: fieldOf(json, "data"),
    },
    states: isInNoChild ? changed(states, { [NO_CHILD]: { span, fields: new Map() } }) : states,
    initial: isInNoChild ? text(NO_CHILD, span) : fieldOf(json, "initial"),
  });
}
