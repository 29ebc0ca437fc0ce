import type { Chart } from "../model/chart.js";
import type { ChartProgram, Traits } from "../program/program.js";
import { loweringOf } from "./context.js";
import { can, sameStatus, send, settle, start } from "./support/settling.js";
import { restore } from "./snapshot-reading.js";
import { snapshot } from "./snapshot-writing.js";
import { raiseEvent } from "./transitions.js";
import { nodesOf } from "./support/tree.js";
import { cancelAll } from "./support/work-list.js";
import { endWork, failTask } from "./support/work-ending.js";

export function lowerChart(chart: Chart, traits: Traits): ChartProgram {
  const lowering = loweringOf(chart, traits, raiseEvent);
  const { features, memory, fields } = lowering;
  return {
    chart,
    features,
    nodes: nodesOf(lowering),
    memory: memory.struct,
    fields: {
      memory: fields.memory,
      settled: fields.settled,
      active: memory.active,
      finished: memory.finished,
      variables: memory.variables,
    },
    entryPoints: {
      start: start(lowering),
      send: send(lowering),
      can: can(lowering),
      ...((features.work || features.raising) && { cancelAll: cancelAll(lowering) }),
      ...(features.tasks && {
        endWork: endWork(lowering, settle),
        failTask: failTask(lowering, settle),
      }),
      sameStatus: sameStatus(lowering),
      snapshot: snapshot(lowering),
      restore: restore(lowering),
    },
  };
}
