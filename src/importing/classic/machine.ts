// A classic source, in .sm or YAML, as a chart.
import {
  type Machine,
  type Property,
  type StateMap,
  type Transition,
  eventsWithMethods,
  parametersOf,
} from "../../classic/model/machine.js";
import { describeString } from "../../model/strings.js";
import { groupBy } from "../../support/group.js";
import { commentsAbove } from "../../syntax/comments-above.js";
import { type Imported, finish } from "../finish.js";
import { literalOf } from "../literals.js";
import { Names } from "../names.js";
import { Sketch, type SketchState, blockOf, transitionText } from "../sketch.js";
import { Code } from "./code.js";
import { Types } from "./types.js";

/** A property's types that a chart has too, and how a default is read. */
const PROPERTY_TYPES: readonly (readonly [
  written: RegExp,
  type: string,
  read: (text: string) => unknown,
])[] = [
  [/^(String|string|str)$/, "String", String],
  [/^(int|Int|Integer)$/, "Int", Number],
  [/^(double|Double|float|Float|number)$/, "Double", Number],
  [/^(boolean|Boolean|bool|Bool)$/, "Bool", (text) => text === "true"],
];

function addDirectives(sketch: Sketch, machine: Machine): void {
  const { package: path, access, imports, span } = machine;
  const { directives } = sketch.sections;
  if (path.length > 0)
    directives.push({ text: `%package ${path.map(({ name }) => name).join(".")}`, span });
  if (access) directives.push({ text: `%access ${access.name}`, span: access.span });
  for (const { language, name, from, span: place } of imports)
    directives.push({
      text: `%import ${language} ${name} ${from === undefined ? "" : describeString(from)}`,
      span: place,
    });
}

/** No transition reads a property, so one whose type only Java or TypeScript has can be left out. */
function addProperty(sketch: Sketch, name: string, { type, default: first, span }: Property): void {
  const [, known, read] = PROPERTY_TYPES.find(([written]) => written.test(type.name)) ?? [];
  const value = typeof first === "string" ? literalOf(read?.(first), known === "Double") : "nil";
  if (known === undefined || value === undefined) {
    const message = `The property ${name}, of the type ${type.name}, is left out.`;
    sketch.warn(span, message, "Keep it in the host, or declare a variable for it.");
    sketch.root.comments.push(message);
    return;
  }
  const comments = [
    "The type is a guess. The app could set this property, and now only a transition can.",
  ];
  sketch.sections.data.push({
    text: `var ${name}: ${known}${value === "nil" ? "?" : ""} = ${value}`,
    span,
    comments,
  });
}

class ClassicImport {
  private readonly sketch: Sketch;
  private readonly types: Types;
  private readonly code: Code;
  private readonly states = new Map<string, SketchState>();
  private readonly events: ReadonlyMap<string, string>;

  constructor(private readonly machine: Machine) {
    this.sketch = new Sketch(machine.name, machine.span);
    this.types = new Types(this.sketch, machine);
    this.code = new Code(this.sketch, this.types, machine);
    this.events = this.sketch.nameEvents(
      eventsWithMethods(machine).map(({ name }) => name),
      new Set(),
    );
  }

  run(): Promise<Imported> {
    const { sketch, machine, states } = this;
    addDirectives(sketch, machine);
    const names = new Names(machine.properties.map(({ name }) => name));
    for (const property of machine.properties)
      addProperty(sketch, names.fresh(property.name, "value"), property);
    const parents = machine.maps.map((map) => {
      const parent =
        map.name === ""
          ? sketch.root
          : sketch.add(map.name, map.states[0]?.span ?? machine.span, "state", sketch.root);
      for (const { key, name, span } of map.states)
        states.set(key, sketch.add(name, span, "state", parent));
      return [map, parent] as const;
    });
    sketch.nameStates();
    const initial = states.get(machine.initial);
    if (initial && initial !== sketch.states.find(({ children }) => children.length === 0))
      sketch.root.initial = [initial];
    for (const [map, parent] of parents) this.addMap(map, parent);
    return finish(sketch);
  }

  private addMap({ states, defaults }: StateMap, parent: SketchState): void {
    this.addTransitions(parent, defaults);
    for (const { key, span, entry, exit, transitions } of states) {
      const state = this.states.get(key) as SketchState;
      state.comments.push(...commentsAbove(span));
      for (const [keyword, block] of [
        ["Entry", entry],
        ["Exit", exit],
      ] as const)
        if (block.length > 0)
          state.lines.push({ text: `${keyword} ${blockOf(this.code.statements(block))}`, span });
      // In a classic source the map's named transitions outrank a state's `Default` event, and in a chart they would not.
      const own = groupBy(transitions, ({ event }) => event);
      const isOpen = ({ event, catchesAll }: Transition): boolean =>
        !catchesAll && (own.get(event)?.every(({ guard }) => guard) ?? true);
      this.addTransitions(state, [
        ...transitions,
        ...(transitions.some(({ catchesAll }) => catchesAll) ? defaults.filter(isOpen) : []),
      ]);
    }
  }

  private addTransitions(state: SketchState, transitions: readonly Transition[]): void {
    const { code, types } = this;
    for (const { event, catchesAll, guard, next, action, span } of transitions) {
      if (next.kind === "push" || next.kind === "pop")
        this.sketch.refuse(
          span,
          `A ${next.kind}`,
          "In a chart, nest the states, and return through a history.",
        );
      const parameters = parametersOf(this.machine, event).map(
        (each) => `${code.parameterName(each.name)}: ${types.of(each.type, each.span)}`,
      );
      const trigger = catchesAll
        ? "Default"
        : `${this.events.get(event) ?? ""}${parameters.length > 0 ? `(${parameters.join(", ")})` : ""}`;
      const target = next.kind === "go" ? (this.states.get(next.state)?.name ?? "") : "nil";
      const text = transitionText(
        trigger,
        { guard: guard && code.expression(guard) },
        target,
        code.statements(action),
      );
      state.lines.push({ text, span, comments: commentsAbove(span) });
    }
  }
}

export function importClassic(machine: Machine): Promise<Imported> {
  return new ClassicImport(machine).run();
}
