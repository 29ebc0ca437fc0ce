// The tree of an XState machine's states, and what its targets name.
import type { ChartState } from "../../chart/model/chart.js";
import { canBeDone, fallbackOf, isHistory } from "../../chart/model/structure.js";
import type { Sketch, SketchState } from "../sketch.js";
import { type Json, fieldOf, isUndefined, itemsOf, textIn } from "./json.js";
import { KEYS_OF, type Version } from "./versions.js";

/** Those that change no behaviour. */
const NOTES = ["id", "description", "meta", "tags"];
const KEYS = [
  "output",
  "type",
  "initial",
  "states",
  "on",
  "always",
  "after",
  "onDone",
  "entry",
  "exit",
  "invoke",
  "history",
  "target",
];
const MACHINE_KEYS = [
  ...KEYS.filter((key) => key !== "onDone"),
  "context",
  "version",
  "types",
  "schemas",
  "$schema",
];

const UNKNOWN = "This, which only running the code could tell,";

/** Refuses each key that is neither known nor a note. */
export function checkKeys(
  sketch: Sketch,
  { fields, span, code, gaps = [] }: Json,
  known: readonly string[],
): void {
  for (const gap of code ? [span] : gaps)
    sketch.refuse(gap, UNKNOWN, "Write it out in a copy, and import that.");
  if (!fields && !code)
    sketch.refuse(span, "This value, which should be an object,", "Mend it in the original.");
  for (const [key, json] of fields ?? []) {
    if (known.includes(key) || isUndefined(json)) continue;
    if (key === "meta")
      sketch.leave(json.span, "A chart has no meta. Keep it in the app, by state.");
    else if (key === "delimiter" || key === "parallel") sketch.refuse(json.span, `The key ${key}`);
    else if (Object.values(KEYS_OF).some((keys) => keys.test(key)))
      sketch.refuse(
        json.span,
        `The key ${key}`,
        "It belongs to another version of XState than the rest. Say which it is with --xstate.",
      );
    else if (!NOTES.includes(key))
      sketch.leave(json.span, `XState does nothing with ${key} in this place, so it is left out.`);
  }
}

export function commentsOf(json: Json): string[] {
  const tags = itemsOf(json.fields?.get("tags")).flatMap((tag) => textIn(tag) ?? []);
  return [textIn(json, "description"), tags.length > 0 && `Tags: ${tags.join(", ")}`].filter(
    (each): each is string => Boolean(each),
  );
}

function kindOf(json: Json): ChartState["kind"] {
  const [type, history] = [textIn(json, "type"), json.fields?.get("history")?.value];
  const hasStates = Boolean(json.fields?.get("states")?.fields?.size);
  if (type === "history" || (type === undefined && history && !hasStates))
    return history === "deep" ? "deep history" : "history";
  return type === "final" || (type === "parallel" && hasStates) ? type : "state";
}

/** `a.b\.c` gives `a` and `b.c`. */
function keysIn(path: string): string[] {
  return (path.match(/(?:\\[^]|[^.\\])+/g) ?? []).map((key) => key.replace(/\\([^])/g, "$1"));
}

export class StateTree {
  /** The root comes first. */
  readonly configs = new Map<SketchState, Json>();
  readonly byId = new Map<string, SketchState>();
  /** A chart's top is never parallel, so the regions of a parallel machine get this state around them. */
  readonly wrapper: SketchState | undefined;
  private readonly byKey = new Map<SketchState, Map<string, SketchState>>();

  constructor(
    private readonly sketch: Sketch,
    machine: Json,
    private readonly version: Version,
  ) {
    const { root } = sketch;
    this.wrapper =
      kindOf(machine) === "parallel"
        ? sketch.add("Regions", machine.span, "parallel", root)
        : undefined;
    this.add(root, machine, textIn(machine, "id") ?? "(machine)");
    if (this.wrapper && canBeDone(this.wrapper))
      sketch.refuse(
        machine.span,
        "A parallel machine that ends when all its regions do",
        "Put it inside a state, with an onDone.",
      );
    if (
      root.children.length === 0 &&
      ["on", "invoke"].some((key) => itemsOf(fieldOf(machine, key)).length > 0)
    )
      root.initial = [sketch.add("Running", machine.span, "state", root)];
    sketch.nameStates();
    for (const [state, json] of this.configs)
      if (state !== root || root.initial.length === 0) this.addInitial(state, json);
    if (version === 5) root.histories.length = 0;
  }

  /** A plain name is a sibling's, `.name` a child's, and `#name` an id. */
  targetsOf(source: SketchState, json: Json | undefined): SketchState[] {
    const parent = source.parent === this.wrapper ? this.sketch.root : source.parent;
    return itemsOf(json).flatMap((each) => {
      const path = textIn(each) ?? "";
      const keys = keysIn(path.replace(/^#/, ""));
      const from = path.startsWith("#")
        ? this.byId.get(keys.shift() ?? "")
        : path.startsWith(".")
          ? source
          : parent;
      const target =
        path === ""
          ? undefined
          : keys.reduce((state, key) => state && this.byKey.get(state)?.get(key), from);
      if (each.code) checkKeys(this.sketch, each, []);
      else if (!target && textIn(each) !== "")
        this.sketch.refuse(
          each.span,
          `The target ${path}, which names no state,`,
          "Mend it in the original.",
        );
      // A machine is never left, so a history at its top has nothing to go back to.
      const isEmptyHistory =
        target && isHistory(target) && target.parent === this.sketch.root && this.version === 5;
      return (
        (isEmptyHistory && !isHistory(source) ? (fallbackOf(target) as SketchState[]) : target) ??
        []
      );
    });
  }

  private add(state: SketchState, json: Json, path: string): void {
    const { sketch } = this;
    const [children, type = "atomic"] = [new Map<string, SketchState>(), textIn(json, "type")];
    checkKeys(sketch, json, state.parent ? KEYS : MACHINE_KEYS);
    for (const each of [fieldOf(json, "type"), fieldOf(json, "history")])
      if (each?.code) checkKeys(sketch, each, []);
    if (!/^(atomic|compound|parallel|final|history)$/.test(type))
      sketch.refuse(json.span, `The type ${type}`);
    this.configs.set(state, json);
    this.byKey.set(state, children);
    this.byId.set(textIn(json, "id") ?? path, state);
    state.comments.push(...commentsOf(json));
    const states = fieldOf(json, "states");
    if (states) checkKeys(sketch, states, [...(states.fields?.keys() ?? [])]);
    for (const [key, inner] of states?.fields ?? []) {
      const child = sketch.add(
        key,
        inner.span,
        kindOf(inner),
        state.parent ? state : (this.wrapper ?? state),
      );
      children.set(key, child);
      this.add(child, inner, `${path}.${key}`);
    }
  }

  private addInitial(state: SketchState, json: Json): void {
    const initial = json.fields?.get("initial");
    if (isHistory(state)) state.initial = this.targetsOf(state, json.fields?.get("target"));
    if (state.kind !== "state" || state.children.length === 0 || state.children[0] === this.wrapper)
      return;
    if (initial?.fields) checkKeys(this.sketch, initial, ["target", "actions"]);
    for (const { span } of itemsOf(fieldOf(initial, "actions")))
      this.sketch.refuse(span, "An action that runs only when a state is entered by default");
    const child = this.byKey.get(state)?.get(textIn(initial) ?? textIn(initial, "target") ?? "");
    if (child) state.initial = [child];
    else if (initial?.code) checkKeys(this.sketch, initial, []);
    else
      this.sketch.refuse(
        (initial ?? json).span,
        "A state whose initial names none of its children",
        "Mend it in the original.",
      );
  }
}
