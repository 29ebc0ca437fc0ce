// Each child gets its own states, variables and events, so that one chart can run as several children.
import type { Named } from "../../model/names.js";
import { memoize } from "../../support/memoize.js";
import type {
  Chart,
  ChartEvent,
  ChartState,
  Child,
  Expression,
  Func,
  HostMember,
  Run,
  Statement,
  Timer,
  Trigger,
  Variable,
  Work,
} from "./chart.js";
import { isChild, wholeOf } from "./children.js";
import { allNamesOf } from "./former-names.js";
import { statesWithRoot } from "./structure.js";

class Copier {
  /** States lead to each other in circles, so they are made empty first, and filled by `chart`. */
  private readonly state = memoize((state: ChartState): ChartState =>
    state === this.root
      ? { ...state, name: this.owner.name, formerNames: this.owner.formerNames, isChild: true }
      : this.renamed(state),
  );

  private readonly variable = memoize((variable: Variable): Variable => ({
    ...this.renamed(variable),
    firstValue: variable.firstValue && this.expression(variable.firstValue),
  }));

  private readonly event = memoize((event: ChartEvent) => this.renamed(event));

  private readonly func = memoize((func: Func): Func =>
    this.funcs.has(func) ? { ...this.renamed(func), body: this.expression(func.body) } : func,
  );

  private readonly member = memoize((member: HostMember): HostMember =>
    isChild(member)
      ? this.child(member)
      : { ...member, path: `${this.owner.name}.${member.path ?? ""}` },
  );

  private readonly child = memoize((child: Child): Child => ({
    ...this.renamed(child),
    chart: this.chart(child.chart),
  }));

  private readonly work = memoize((work: Work): Work =>
    work.kind === "timer"
      ? { ...work, amount: this.expression(work.amount) }
      : { ...work, task: this.member(work.task), args: this.expressions(work.args) },
  );

  private readonly root: ChartState;
  /** Those that it borrows read nothing of a chart, and need no copy. */
  private readonly funcs: ReadonlySet<Func>;

  constructor(
    private readonly owner: Named,
    file: Chart,
  ) {
    [this.root, this.funcs] = [file.root, new Set(wholeOf(file).funcs)];
  }

  chart(chart: Chart): Chart {
    for (const state of [...statesWithRoot(chart), ...chart.histories]) this.fill(state);
    return {
      ...chart,
      root: this.state(chart.root),
      states: this.states(chart.states),
      histories: this.states(chart.histories),
      variables: chart.variables.map((each) => this.variable(each)),
      result: chart.result && { ...chart.result, variable: this.variable(chart.result.variable) },
      funcs: chart.funcs.map((each) => this.func(each)),
      members: chart.members.map((each) => this.member(each)),
      children: chart.children.map((each) => this.child(each)),
      events: chart.events.map((each) => this.event(each)),
      properties: chart.properties.map((each) => ({
        ...each,
        condition: this.expression(each.condition),
        response: each.response && this.expression(each.response),
      })),
      tests: [],
    };
  }

  private renamed<Item extends Named>(item: Item): Item {
    const { owner } = this;
    const copy = { ...item, name: `${owner.name}.${item.name}` };
    if (!owner.formerNames && !item.formerNames) return copy;
    const names = allNamesOf(owner).flatMap((outer) =>
      allNamesOf(item).map((inner) => ({ name: `${outer}.${inner}`, span: item.span })),
    );
    return { ...copy, formerNames: names.slice(1) };
  }

  private states(states: readonly ChartState[]): ChartState[] {
    return states.map((each) => this.state(each));
  }

  private fill(state: ChartState): void {
    const parts: Omit<ChartState, keyof Named | "kind"> = {
      parent: state.parent && this.state(state.parent),
      children: this.states(state.children),
      initial: this.states(state.initial),
      entry: this.block(state.entry),
      exit: this.block(state.exit),
      work: state.work.map((each) => this.work(each)),
      transitions: state.transitions.map((each) => ({
        ...each,
        source: this.state(state),
        trigger: this.trigger(each.trigger),
        guard: each.guard && this.expression(each.guard),
        targets: this.states(each.targets),
        action: this.block(each.action),
      })),
    };
    Object.assign(this.state(state), parts);
  }

  private trigger(trigger: Trigger): Trigger {
    switch (trigger.kind) {
      case "default":
      case "none":
        return trigger;
      case "event":
        return { ...trigger, event: this.event(trigger.event) };
      case "done":
        return { ...trigger, state: this.state(trigger.state) };
      case "timer":
        return { ...trigger, timer: this.work(trigger.timer) as Timer };
      case "task":
        return { ...trigger, run: this.work(trigger.run) as Run };
    }
  }

  private block(block: readonly Statement[]): Statement[] {
    return block.map((each): Statement => {
      switch (each.kind) {
        case "assign":
          return {
            ...each,
            variable: this.variable(each.variable),
            value: this.expression(each.value),
          };
        case "call":
          return { ...each, action: this.member(each.action), args: this.expressions(each.args) };
        case "raise":
          return { ...each, event: this.event(each.event), args: this.expressions(each.args) };
        case "let":
          return { ...each, value: this.expression(each.value) };
        case "if":
          return {
            ...each,
            condition: this.expression(each.condition),
            body: this.block(each.body),
            otherwise: this.block(each.otherwise),
          };
      }
    });
  }

  private expressions(expressions: readonly Expression[]): Expression[] {
    return expressions.map((each) => this.expression(each));
  }

  private expression(part: Expression): Expression {
    if (part.kind === "variable") return { ...part, variable: this.variable(part.variable) };
    if (part.kind === "parameter") return { ...part };
    if (part.kind === "in") return { ...part, state: this.state(part.state) };
    if (part.kind === "binary")
      return { ...part, left: this.expression(part.left), right: this.expression(part.right) };
    if ("operand" in part) return { ...part, operand: this.expression(part.operand) };
    if (!("operands" in part)) return part;
    const operands = this.expressions(part.operands);
    if (part.kind === "call") return { ...part, func: this.func(part.func), operands };
    return part.kind === "query"
      ? { ...part, query: this.member(part.query), operands }
      : { ...part, operands };
  }
}

export function copyForChild(child: Named, file: Chart): Chart {
  return new Copier(child, file).chart(file);
}
