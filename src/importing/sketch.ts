// A chart while it is being imported: a tree of states whose lines are source text, each with its place in the original.
import { type Diagnostic, type Span, error, warning } from "../diagnostics/diagnostic.js";
import type { ChartState } from "../chart/model/chart.js";
import { describeStates } from "../chart/model/describe.js";
import { isHistory } from "../chart/model/structure.js";
import { emptyState } from "../chart/binding/states.js";
import { DECLARERS } from "../chart/syntax/lexer.js";
import { groupBy } from "../support/group.js";
import { Names, camelCased, capitalized } from "./names.js";

export interface Line {
  readonly text: string;
  readonly span: Span;
  readonly comments?: readonly string[];
}

/** As a `ChartState` it has only its place in the tree, so that the model's functions on nesting serve it. */
export interface SketchState extends ChartState {
  /** As the original has it, until `nameStates`. */
  name: string;
  initial: readonly ChartState[];
  readonly parent?: SketchState;
  readonly children: SketchState[];
  readonly histories: SketchState[];
  readonly lines: Line[];
  readonly comments: string[];
  /** Of a final state that gives the chart's result. */
  result?: string;
}

export interface Choice {
  readonly guard?: string;
}

/** In a chart the unguarded transition is tried last. Elsewhere they go in order, so nothing after it is ever tried. */
export function upToUnguarded<Item extends Choice>(choices: readonly Item[]): readonly Item[] {
  const last = choices.findIndex(({ guard }) => guard === undefined);
  return last < 0 ? choices : choices.slice(0, last + 1);
}

/** Either may be absent. */
export function bothOf(first: string | undefined, second: string | undefined): string | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  return `${first} && ${second.includes("||") ? `(${second})` : second}`;
}

export function blockOf(statements: readonly string[]): string {
  return `{ ${statements.join("; ")} }`;
}

export function ifStatementOf(test: string, yes: readonly string[], no: readonly string[]): string {
  return `if (${test}) ${blockOf(yes)}${no.length > 0 ? ` else ${blockOf(no)}` : ""}`;
}

/** `trigger` is empty for a transition without one. */
export function transitionText(
  trigger: string,
  { guard }: Choice,
  target: string,
  action: readonly string[],
): string {
  const brackets = guard === undefined && trigger !== "" ? "" : `[${guard ?? ""}]`;
  return `${trigger} ${brackets} ${target} ${blockOf(action)}`;
}

export class Sketch {
  readonly root: SketchState;
  /** In written order, with the histories and without the root. */
  readonly states: SketchState[] = [];
  /** What comes before the states. A blank line parts each section from the next. */
  readonly sections: Readonly<Record<"directives" | "types" | "data" | "members", Line[]>> = {
    directives: [],
    types: [],
    data: [],
    members: [],
  };
  /** An error among them refuses the import. */
  readonly diagnostics: Diagnostic[] = [];

  /** The inputs and the result, as they follow the chart's name. */
  signature = "";

  constructor(
    name: string,
    span: Span,
    private readonly directive = "%chart",
  ) {
    this.root = this.add(new Names([]).fresh(name, "Chart"), span, "state");
  }

  get fileName(): string {
    return `${this.root.name}.sm`;
  }

  /** `name` is that of another sketch of the same import. */
  use(name: string, span: Span): void {
    const text = `%use "${name}.sm"`;
    if (!this.sections.directives.some((line) => line.text === text))
      this.sections.directives.push({ text, span });
  }

  add(name: string, span: Span, kind: ChartState["kind"], parent?: SketchState): SketchState {
    const state: SketchState = {
      ...emptyState({ name, span }, kind),
      parent,
      children: [],
      histories: [],
      lines: [],
      comments: [],
    };
    (isHistory(state) ? parent?.histories : parent?.children)?.push(state);
    if (parent) this.states.push(state);
    return state;
  }

  /** `what` is the subject of "cannot be imported". */
  refuse(
    span: Span,
    what: string,
    remedy = "Take it out of a copy, import that, and write it in the chart by hand.",
  ): void {
    this.diagnostics.push(error("cannot-import", span, `${what} cannot be imported.`, remedy));
  }

  warn(span: Span, message: string, remedy: string): void {
    this.diagnostics.push(warning("import-differs", span, message, remedy));
  }

  /** For what the import leaves to its user. */
  leave(span: Span, task: string): void {
    this.diagnostics.push(warning("left-to-do", span, task));
  }

  /** Makes the states' names valid and unique. One that several states have gets its parent's in front. */
  nameStates(): void {
    const byName = groupBy(this.states, ({ name }) => name);
    const isRepeated = (name: string): boolean => (byName.get(name)?.length ?? 0) > 1;
    const names = new Names([...byName.keys()].filter((name) => !isRepeated(name)));
    const firstAtTop = groupBy(this.root.children, ({ name }) => name);
    for (const state of this.states) {
      const { name, parent } = state;
      const isPrefixed = isRepeated(name) && parent?.parent && firstAtTop.get(name)?.[0] !== state;
      // The full stop keeps it from the name of a state that is written that way.
      state.name = names.fresh(
        isPrefixed ? `${parent.name}.${capitalized(camelCased(name))}` : name,
        "state",
      );
    }
  }

  /** The chart's name for each event. At the top of a chart, an event cannot have the name of a declaration. */
  nameEvents(events: readonly string[], atTop: ReadonlySet<string>): ReadonlyMap<string, string> {
    const names = new Names(events, ["Default", "after"]);
    return new Map(
      [...new Set(events)].map((event) => [
        event,
        names.fresh(event, "event", atTop.has(event) ? DECLARERS : []),
      ]),
    );
  }

  /** All of the chart. An empty text stands for a blank line. */
  lines(): Line[] {
    const { name, span, comments } = this.root;
    const lines: Line[] = [{ text: `${this.directive} ${name}${this.signature}`, span, comments }];
    const blank = { text: "", span: this.root.span };
    const addInside = (state: SketchState): void => {
      const { initial, children, span } = state;
      if (initial.length > 0 && (initial.length > 1 || initial[0] !== children[0]))
        lines.push({ text: `initial ${describeStates(initial)}`, span });
      for (const line of state.lines) lines.push(line);
      for (const { kind, name, initial: fallback, ...history } of state.histories) {
        const text = `${kind} ${name}${fallback.length > 0 ? ` default ${describeStates(fallback)}` : ""}`;
        lines.push({ text, span: history.span, comments: history.comments });
      }
      for (const child of children) {
        if (!state.parent || child === children[0]) lines.push(blank);
        lines.push({
          text: `${child.kind} ${child.name}${child.result === undefined ? "" : `(${child.result})`} {`,
          span: child.span,
          comments: child.comments,
        });
        addInside(child);
        lines.push({ text: "}", span: child.span });
      }
    };
    for (const section of Object.values(this.sections))
      for (const line of [...section, blank]) lines.push(line);
    addInside(this.root);
    return lines;
  }
}
