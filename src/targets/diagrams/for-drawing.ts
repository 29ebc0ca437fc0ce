import type { Chart } from "../../model/chart/chart.js";
import type { Machine } from "../../model/machine.js";
import { checkChartDrawable, printChartDot } from "./chart-formats.js";
import { printDot } from "./dot.js";
import { checkDrawable } from "./drawable.js";

/** Why it is too large to lay out, if it is. */
export function refusalToDraw(machine: Machine | Chart): string | undefined {
  return (machine.origin === "chart" ? checkChartDrawable(machine) : checkDrawable(machine))[0]
    ?.message;
}

export function dotOf(machine: Machine | Chart): string {
  return machine.origin === "chart" ? printChartDot(machine) : printDot(machine);
}
