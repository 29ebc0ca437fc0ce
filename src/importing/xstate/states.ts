// The tree of an XState machine's states, and what its targets name.
import type { ChartState } from "../../chart/model/chart.js";
import { canBeDone, isHistory } from "../../chart/model/structure.js";
import type { Sketch, SketchState } from "../sketch.js";
import { type Json, itemsOf, textIn } from "./json.js";

/** Those that change no behaviour. */
const NOTES = ["id", "description", "meta", "tags"];
const KEYS = [
  ...NOTES,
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

/** Refuses each key that is neither known nor a note. */
export function checkKeys(sketch: Sketch, { fields, span }: Json, known: readonly string[]): void {
  if (!fields)
    sketch.refuse(span, "This value, which should be an object,", "Mend it in the original.");
  for (const [key, json] of fields ?? [])
    if (!known.includes(key) && !NOTES.includes(key))
      sketch.refuse(
        json.span,
        `The key ${key}`,
        /^(cond|internal|in|activities|data)$/.test(key)
          ? "It is XState 4's. Export the machine for XState 5."
          : undefined,
      );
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
    sketch.nameStates();
    for (const [state, json] of this.configs) this.addInitial(state, json);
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
      if (!target && textIn(each) !== "")
        this.sketch.refuse(
          each.span,
          `The target ${path}, which names no state,`,
          "Mend it in the original.",
        );
      return target ?? [];
    });
  }

  private add(state: SketchState, json: Json, path: string): void {
    const { sketch } = this;
    const [children, type = "atomic"] = [new Map<string, SketchState>(), textIn(json, "type")];
    checkKeys(sketch, json, state.parent ? KEYS : MACHINE_KEYS);
    if (!/^(atomic|compound|parallel|final|history)$/.test(type))
      sketch.refuse(json.span, `The type ${type}`);
    this.configs.set(state, json);
    this.byKey.set(state, children);
    this.byId.set(textIn(json, "id") ?? path, state);
    state.comments.push(...commentsOf(json));
    for (const [key, inner] of json.fields?.get("states")?.fields ?? []) {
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
    if (initial?.fields) checkKeys(this.sketch, initial, ["target"]);
    const child = this.byKey.get(state)?.get(textIn(initial) ?? textIn(initial, "target") ?? "");
    if (child) state.initial = [child];
    else
      this.sketch.refuse(
        (initial ?? json).span,
        "A state whose initial names none of its children",
        "Mend it in the original.",
      );
  }
}
