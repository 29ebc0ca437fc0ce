// What passes between a chart and its host. A host goes by the names of parameters and fields in some languages,
// and by their order in others, so where either has changed, two versions cannot be called the same.
import type { Chart, HostMember } from "../../chart/model/chart.js";
import { hostMembersOf } from "../../chart/model/children.js";
import { inputsOf } from "../../chart/model/first-values.js";
import { publicEventsOf, statusFuncsOf } from "../../chart/model/structure.js";
import { type DataType, type Typed, unwrapped } from "../../chart/model/types.js";
import { shapeOf } from "../data/places.js";
import { type Datum, isArray } from "../data/values.js";
import { type CommonGround, type Pair, both, pairsOf } from "./common-ground.js";

interface Signature {
  /** As a sentence names it: "the event pay". */
  readonly title: string;
  readonly parts: readonly { readonly name: string; readonly type?: DataType }[];
}

/** A parameter that was only renamed has not moved. */
function hasMoved([earlier, later]: Pair<Signature["parts"]>): boolean {
  return earlier.some(({ name }, index) =>
    later.some((each, at) => each.name === name && at !== index),
  );
}

function changedAmong(signatures: Pair<readonly Signature[]>, withEnumValues: boolean): string[] {
  return pairsOf(signatures, ({ title }) => title).flatMap((pair) => {
    const parts = both(pair, (each) => each.parts);
    const [before, after] = both(parts, (own) =>
      own.map(({ type }) => type && shapeOf(type, withEnumValues)).join(),
    );
    return before !== after || hasMoved(parts) ? pair[0].title : [];
  });
}

/** The events, queries and tasks for which the host gives other values than it did. No run then fits both versions. */
export function changedInputsOf(charts: Pair<Chart>): string[] {
  const inputs = both(charts, (chart) => [
    ...publicEventsOf(chart).map(({ name, parameters }) => ({
      title: `the event ${name}`,
      parts: parameters,
    })),
    ...inputsOf(chart).map((input) => ({ title: `the input ${input.name}`, parts: [input] })),
    ...hostMembersOf(chart).map(({ name, result, item, failure }) => ({
      title: `the host's ${name}`,
      // Each has a place of its own, so that a result and an item of one type differ.
      parts: [result, item, failure].map((type, index) => ({ name: String(index), type })),
    })),
  ]);
  return changedAmong(inputs, true);
}

/** The variables, funcs and host's methods through which the host gets values of another type or order than it did. */
export function changedOutputsOf(charts: Pair<Chart>): string[] {
  const outputs = both(charts, (chart) => [
    ...chart.variables.map((variable) => ({
      title: `the variable ${variable.name}`,
      parts: [variable],
    })),
    ...statusFuncsOf(chart).map(({ name, result }) => ({
      title: `the func ${name}`,
      parts: [{ name, type: result }],
    })),
    ...hostMembersOf(chart).map(({ name, parameters }) => ({
      title: `the host's ${name}`,
      parts: parameters,
    })),
  ]);
  return changedAmong(outputs, false);
}

/** Both lists have the same names. */
function reordered(
  values: readonly Datum[],
  own: readonly Typed[],
  wanted: readonly Typed[],
): Datum[] {
  return wanted.map(({ name, type }) => {
    const index = own.findIndex((each) => each.name === name);
    return withFieldsAs(values[index] ?? null, own[index]?.type ?? type, type);
  });
}

function withFieldsAs(value: Datum, ownType: DataType, wantedType: DataType): Datum {
  const [own, wanted] = [unwrapped(ownType), unwrapped(wantedType)];
  if (!isArray(value)) return value;
  if (own.kind === "list" && wanted.kind === "list")
    return value.map((item) => withFieldsAs(item, own.of, wanted.of));
  return own.kind === "record" && wanted.kind === "record"
    ? reordered(value, own.fields, wanted.fields)
    : value;
}

/** A call with its arguments and their fields in the earlier version's order, so that they are paired by name. */
export function inEarlierOrder<Arg extends Datum>(
  { earlierMembers }: CommonGround,
  member: HostMember,
  args: readonly Arg[],
): { member: HostMember; args: readonly Arg[] } {
  const earlier = earlierMembers.get(member);
  return earlier
    ? { member: earlier, args: reordered(args, member.parameters, earlier.parameters) as Arg[] }
    : { member, args };
}
