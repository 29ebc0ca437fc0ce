// A replay's values as text. A stand-in would mislead, so what the trace cannot tell is shown as `hidden`.

import type { Audience } from "../../chart/interpreter/simulation.js";
import type { Chart, HostMember } from "../../chart/model/chart.js";
import { partsOf } from "../../chart/model/code.js";
import { describeValue } from "../../chart/model/describe.js";
import { holderOfOutcome } from "../../chart/model/flows.js";
import { hiddenOf } from "../../chart/model/hidden.js";
import { type Input, THROWS, describeAnswerOf, describeInput } from "../../chart/model/inputs.js";
import { secretsOf } from "../../chart/model/secrets.js";
import { allStatements, codeOf, statesWithRoot } from "../../chart/model/structure.js";
import {
  type DataType,
  type Typed,
  hasSecretField,
  typesJustInside,
  unwrapped,
} from "../../chart/model/types.js";
import { type Value, isList } from "../../chart/model/values.js";
import { groupBy, itemAt, zip } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";

const HIDDEN = "hidden";

function describeShown(value: Value, type: DataType): string {
  const plain = unwrapped(type);
  if (!isList(value) || !hasSecretField(plain)) return describeValue(value, type);
  if (plain.kind === "record") return plain.name + describeAll(value, plain.fields, () => false);
  return `[${value.map((item) => describeShown(item, itemAt(typesJustInside(plain), 0))).join(", ")}]`;
}

function describeAll(
  values: readonly Value[],
  declared: readonly Typed[],
  isHidden: (each: Typed, index: number) => boolean,
): string {
  const texts = zip(declared, values).map(([each, value], index) =>
    each.isSecret === true || isHidden(each, index) ? HIDDEN : describeShown(value, each.type),
  );
  return `(${texts.join(", ")})`;
}

/** By method, the arguments of each of its calls in the source. */
const callsIn = memoize((chart: Chart) => {
  const calls = [
    ...allStatements(chart).flatMap((each) =>
      each.kind === "call" ? { member: each.action, args: each.args } : [],
    ),
    ...statesWithRoot(chart).flatMap(({ work }) =>
      work.flatMap((each) => (each.kind === "run" ? { member: each.task, args: each.args } : [])),
    ),
    ...codeOf(chart)
      .flatMap((each) => partsOf(each))
      .flatMap((part) =>
        part.kind === "query" ? { member: part.query, args: part.operands } : [],
      ),
  ];
  return groupBy(calls, ({ member }) => member);
});

export function describeTracedInput(chart: Chart, input: Input | undefined): string {
  if (!input) return "start";
  if (input.kind === "restart") return "resume";
  const isSecret = secretsOf(chart);
  const isHidden = (each: Typed): boolean =>
    isSecret(input.kind === "task" ? holderOfOutcome(input.task, input.outcome) : each);
  const plain = input.kind === "task" ? { ...input, state: undefined } : input;
  return describeInput(plain, false, (values, declared) => describeAll(values, declared, isHidden));
}

/** `chart` has all the parts of its children. */
export function wordingFor(chart: Chart): Audience {
  const isHiddenAt = (member: HostMember, index: number): boolean =>
    (callsIn(chart).get(member) ?? []).some(({ args }) =>
      hiddenOf(chart).isIn(itemAt(args, index)),
    );
  return {
    describeArguments: (member, args) =>
      describeAll(args, member.parameters, (_, index) => isHiddenAt(member, index)),
    describeAnswer(query, answer, type) {
      if (answer === THROWS) return describeAnswerOf(answer, type);
      return secretsOf(chart)(holderOfOutcome(query, "done"))
        ? HIDDEN
        : describeShown(answer, type);
    },
    valuesOf: (_, { variables }) => ({
      variables: Object.fromEntries(
        [...variables]
          .filter(([variable]) => !secretsOf(chart)(variable))
          .map(([{ name, type }, value]) => [name, describeShown(value, type)]),
      ),
      funcs: {},
    }),
  };
}
