import { readSource } from "../../compiler/read.js";
import { dotOf, refusalToDraw } from "../../compiler/for-drawing.js";
import type { Document } from "../document.js";
import type { Diagram } from "../protocol.js";

export async function diagram({ name, text }: Document): Promise<Diagram> {
  const { machine } = await readSource(name, text);
  if (!machine) return { problem: "The diagram follows once the errors are mended." };
  const problem = refusalToDraw(machine);
  return problem === undefined ? { dot: dotOf(machine) } : { problem };
}
