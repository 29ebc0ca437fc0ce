// A child's status is of the type that its own file declares, so that one screen serves the chart alone and under any
// parent. That type is made from that file's memory, which is filled here from the parent's.
import { capitalize } from "../../emit/naming/names.js";
import { zip } from "../../support/group.js";
import type { ChartState, Child } from "../model/chart.js";
import { statusMemberOf } from "../model/child-api.js";
import { wholeOf } from "../model/children.js";
import { nodesOf } from "../model/resolved.js";
import { INT, unwrapped } from "../model/types.js";
import {
  assign,
  call,
  declare,
  get,
  give,
  int,
  literal,
  local,
  make,
  not,
  only,
  operate,
  toOptional,
  when,
} from "../program/build.js";
import type { Procedure, Struct, Term } from "../program/program.js";
import type { Lowering } from "./context.js";
import { featuresOf } from "./features.js";
import { fieldIn, isActive, memoryLayoutOf } from "./memory.js";

export interface ChildStatus {
  /** As the child's own file declares it. */
  readonly struct: Struct;
  /** Over the parent's memory. It is nil while the child is not running. */
  readonly term: Term;
}

export function statusOfChild(lowering: Lowering, child: Child, parentView: Term): ChildStatus {
  const { chart, memory, traits } = lowering;
  const [original, copy] = [wholeOf(child.file), wholeOf(child.chart)];
  const layout = memoryLayoutOf(original, featuresOf(original, traits));
  const struct: Struct = { ...layout.struct, home: child.file };
  const [view, made] = [local("view", memory.struct), local("child", struct)];
  // The child's nodes are in the same order among the parent's.
  const copies = new Map(zip(nodesOf(original), nodesOf(copy)));
  const copyOf = (state: ChartState): ChartState => copies.get(state) as ChartState;
  const offset = int(nodesOf(chart).indexOf(copy.root));
  const fills = [
    ...[...layout.slots].map(([state, field]) =>
      assign(
        get(field, made),
        operate(
          "max",
          INT,
          operate("minus", INT, fieldIn(memory.slots, copyOf(state), view), offset),
          int(0),
        ),
      ),
    ),
    ...[...layout.regionFlags].map(([state, field]) =>
      assign(get(field, made), isActive(memory, copyOf(state), view)),
    ),
    ...zip(original.variables, copy.variables).map(([own, kept]) =>
      assign(fieldIn(layout.variables, own, made), fieldIn(memory.variables, kept, view)),
    ),
    ...only(
      struct.fields.includes(layout.revision),
      assign(get(layout.revision, made), get(memory.revision, view)),
    ),
  ];
  const { type } = statusMemberOf(child);
  const making: Procedure = {
    name: `statusOf${capitalize(child.name)}`,
    topic: "events",
    isStatic: true,
    parameters: [view],
    result: type,
    body: [
      when(not(isActive(memory, copy.root, view)), [give(literal(null, type))]),
      declare(made, make(struct)),
      ...fills,
      give(toOptional(operate("statusOf", unwrapped(type), made))),
    ],
  };
  return { struct, term: call(making, parentView) };
}
