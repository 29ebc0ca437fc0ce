// What final states give: the machine's result, and what a parent's `onDone` reads.
import { isEnding } from "../../chart/model/structure.js";
import type { SketchState } from "../sketch.js";
import { type Type, unknownType, withOptional } from "./data/types.js";
import { NIL, type ObjectValue, type Term, type Value, objectOf, term } from "./data/values.js";
import { declaredType } from "./declared.js";
import type { Flow } from "./flow.js";
import { NO_EVENT } from "./site.js";
import { type Json, fieldOf } from "./json.js";
import type { StateTree } from "./states.js";

export class Outputs {
  /** Of the chart. */
  readonly result: Type | undefined;
  /** The variable that keeps the output of each state's final children. */
  private readonly kept = new Map<SketchState, Term>();

  constructor(
    private readonly flow: Flow,
    private readonly tree: StateTree,
  ) {
    const { annotations, writer } = flow.family;
    const endings = [...tree.configs].filter(([state]) => isEnding(state));
    const hasResult =
      flow.version === 4
        ? endings.some(([, json]) => fieldOf(json, "output"))
        : this.outputOf(flow.sketch.root) && endings.length > 0;
    const annotation = declaredType(flow.machine, "output", annotations);
    const name = `${flow.sketch.root.name} output`;
    this.result = hasResult
      ? flow.typeAt("output", () =>
          annotation ? annotations.typeOf(annotation, name) : unknownType(name),
        )
      : undefined;
    for (const [state, json] of tree.configs) {
      const [{ parent }, output] = [state, fieldOf(json, "output")];
      if (output && (isEnding(state) ? !hasResult : parent ? state.kind !== "final" : !hasResult))
        flow.sketch.leave(
          output.span,
          "XState gives this output to nothing, so the chart leaves it out.",
        );
      if (!output || !parent || state.kind !== "final" || isEnding(state) || this.kept.has(parent))
        continue;
      const written = `${parent.name} output`;
      const type = withOptional(
        flow.typeAt(written, () => unknownType(written)),
        true,
      );
      const variable = { ...term(flow.dataName(written, "value", written), type), isSure: true };
      this.kept.set(parent, variable);
      flow.sketch.sections.data.push({
        text: `${writer.types.declarationOf(`var ${variable.text}`, type)} = nil`,
        span: output.span,
      });
    }
  }

  doneEventOf(state: SketchState): ObjectValue {
    return this.kept.has(state) ? this.eventWith(this.kept.get(state)) : NO_EVENT;
  }

  /** Gives what must follow the state's Entry. */
  write(state: SketchState): string[] {
    const [{ flow, result }, own, variable] = [
      this,
      this.outputOf(state),
      state.parent && this.kept.get(state.parent),
    ];
    const site = { label: state.name, event: NO_EVENT };
    const ownValue = (): Value => (own ? flow.resultOf(own, flow.argumentsAt(site)) : NIL);
    const textOf = (value: () => Value, origin: Json | undefined, type: Type): string =>
      flow.attempt(state.span, () => flow.family.writer.as(value(), type).text) ??
      flow.host.ask(`${state.name} output`, origin ?? { span: state.span }, site, type);
    if (state.kind === "final" && variable)
      return [`${variable.text} = ${textOf(ownValue, own, variable.type)}`];
    if (!isEnding(state) || !result) return [];
    const outer = flow.version === 5 ? this.outputOf(flow.sketch.root) : undefined;
    const event: ObjectValue = { ...NO_EVENT, fields: new Map([["output", ownValue]]) };
    state.result = textOf(
      outer ? () => flow.resultOf(outer, flow.argumentsAt({ ...site, event })) : ownValue,
      outer ?? own,
      result,
    );
    return [];
  }

  private outputOf(state: SketchState): Json | undefined {
    return fieldOf(this.tree.configs.get(state), "output");
  }

  private eventWith(output: Value | undefined): ObjectValue {
    return objectOf({ [this.flow.version === 4 ? "data" : "output"]: output });
  }
}
