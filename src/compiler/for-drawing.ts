import { checkChartDrawable, printChartDot } from "../chart/diagrams/formats.js";
import type { Chart } from "../chart/model/chart.js";
import { checkDrawable, printDot } from "../classic/diagrams/formats.js";
import type { Machine } from "../classic/model/machine.js";

/** Why it is too large to lay out, if it is. */
export function refusalToDraw(machine: Machine | Chart): string | undefined {
  return (machine.origin === "chart" ? checkChartDrawable(machine) : checkDrawable(machine))[0]
    ?.message;
}

export function dotOf(machine: Machine | Chart): string {
  return machine.origin === "chart" ? printChartDot(machine) : printDot(machine);
}
