// What a task or a stream can report, and with which value.
import type { Chart, FailureType, HostMember, TaskOutcome } from "./chart.js";
import { type Typed, orNil } from "./types.js";

/** In the order in which they can come. */
export function outcomesOf({ item }: HostMember): readonly TaskOutcome[] {
  return item ? ["opened", "item", "done", "failed"] : ["done", "failed"];
}

/** Those that can come next. A stream gives nothing, and does not end well, before it has opened. */
export function nextOutcomesOf({ item }: HostMember, isOpen: boolean): readonly TaskOutcome[] {
  if (!item) return ["done", "failed"];
  return isOpen ? ["item", "done", "failed"] : ["opened", "failed"];
}

export function endsTask(outcome: TaskOutcome): boolean {
  return outcome === "done" || outcome === "failed";
}

/** The value that comes with an outcome, if any does. */
export function valueOfOutcome(
  { result, item, failure, span }: HostMember,
  outcome: TaskOutcome,
): Typed | undefined {
  switch (outcome) {
    case "opened":
      return undefined;
    case "item":
      return item && { name: "item", span, type: item };
    case "done":
      return result && { name: "result", span, type: result };
    case "failed":
      return failure && { name: "reason", span, type: orNil(failure) };
  }
}

/** Those of its own types that a host may throw. A `%types` file does not know which its users fail with. */
export function failureTypesOf({ isTypes, types, members }: Chart): FailureType[] {
  if (isTypes) return types.filter((type) => type.kind !== "host");
  return [...new Set(members.flatMap(({ failure }) => (failure && !failure.home ? failure : [])))];
}

export function hasStreams({ members }: Chart): boolean {
  return members.some(({ item }) => item);
}

/** As a test of the outermost chart names it: `check`, or `verify.check`. */
export function titleOfTask({ path = "", name }: HostMember): string {
  return path + name;
}
