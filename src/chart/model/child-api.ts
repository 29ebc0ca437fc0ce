// What a parent's generated code names of the code of its child's own file.
import { memoize } from "../../support/memoize.js";
import type { Chart, ChartEvent, Child } from "./chart.js";
import { publicEventsOf } from "./structure.js";
import { type RecordType, type Typed, orNil } from "./types.js";

/** One of the types of that file, which code names as it does the file's records. `fields` are the values inside it. */
export function typeIn(file: Chart, name: string, fields: readonly Typed[] = []): RecordType {
  return { kind: "record", name, span: file.span, home: file, fields };
}

export const eventTypeOf = memoize((file: Chart): RecordType =>
  typeIn(
    file,
    "Event",
    apiEventsOf(file).flatMap(({ parameters }) => parameters),
  ),
);

/** The cases of a chart's `Event`: its public events, and for each child one that holds that child's event. */
export const apiEventsOf = memoize((chart: Chart): readonly ChartEvent[] => [
  ...publicEventsOf(chart),
  ...chart.children.map(({ name, span, file }) => ({
    name,
    span,
    parameters: [{ name: "event", span, type: eventTypeOf(file) }],
    isPrivate: false,
    isForChild: true,
  })),
]);

/** The member of the parent's status. */
export function statusMemberOf({ name, span, documentation, file }: Child): Typed {
  return { name, span, documentation, type: orNil(typeIn(file, "Status")) };
}
