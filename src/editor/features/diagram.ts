import type { Reading } from "../../compiler/read.js";
import { dotOf, refusalToDraw } from "../../compiler/for-drawing.js";
import type { Diagram } from "../protocol.js";

export function diagram({ machine }: Reading): Diagram {
  if (!machine) return { problem: "The diagram follows once the errors are mended." };
  if (machine.origin === "chart" && machine.isTypes)
    return { problem: "A %types file has no states to draw." };
  const problem = refusalToDraw(machine);
  return problem === undefined ? { dot: dotOf(machine) } : { problem };
}
