import type {
  ChartEvent,
  Func,
  HostMember,
  Run,
  TaskOutcome,
  Variable,
} from "../../chart/model/chart.js";
import { isChild } from "../../chart/model/children.js";
import { type DataType, type Typed, containsType } from "../../chart/model/types.js";
import { memoize } from "../../support/memoize.js";

/** Equal for two types, also of two charts, whose values have the same shape. */
export function shapeOf(type: DataType, withEnumValues = false): string {
  if ("of" in type) return `${type.kind}<${shapeOf(type.of, withEnumValues)}>`;
  if (type.kind === "record")
    return `{${type.fields.map((field) => `${field.name}:${shapeOf(field.type, withEnumValues)}`).join()}}`;
  if (type.kind === "enum" && withEnumValues)
    return type.values
      .map(({ name }) => name)
      .sort()
      .join("|");
  return type.kind;
}

let localsNumbered = 0;
const numberOf = memoize<Typed | Func, number>(() => localsNumbered++);

/** A place that data comes from. Two versions of a chart have the same name for it, and so share its need. */
export const places = {
  variable: ({ name, type }: Variable): string => `${name}: ${shapeOf(type)}`,
  argument: ({ name, parameters }: ChartEvent, index: number): string =>
    `${name}(${index}: ${shapeOf(parameters[index]?.type ?? { kind: "Bool" })})`,
  answer: ({ name }: HostMember): string => `${name}()`,
  outcome: (task: HostMember, outcome: TaskOutcome): string =>
    `${isChild(task) ? "child " : ""}${task.name}.${outcome}`,
  /** No other version has the same. For a func, it is its result. */
  local: (local: Typed | Func): string => `#${numberOf(local)}`,
};

/** Whether an argument of a `Run` is an optional, whose nil fails the task. */
export function mayBeMissing({ task, args }: Run, index: number): boolean {
  return args[index]?.type.kind === "optional" && task.parameters[index]?.type.kind !== "optional";
}

export function hasManyValues(type: DataType): boolean {
  return containsType(type, "Int", "Long", "Double", "String", "list", "host");
}
