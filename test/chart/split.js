// Moves a chart's declarations into `%types` files, which must change nothing that the chart does.
import { funcReadsChart } from "../../build/chart/model/code.js";
import { readSource } from "../../build/compiler/read.js";

/**
 * Gives the files by name. The enums go to `<name>Enums`, and the other types, the constants and the pure funcs
 * to `<name>Types`. Each declaration must be on a line of its own.
 */
export async function splitChart(name, source) {
  const { machine } = await readSource(`${name}.sm`, source);
  const pure = machine.funcs
    .filter((func) => !funcReadsChart(func))
    .map((func) => `func ${func.name}(`);
  const isEnum = (line) => line.startsWith("enum ");
  const isShared = (line) =>
    ["record ", "type ", "const ", ...pure].some((start) => line.startsWith(start));
  const lines = source.split("\n");
  const text = (...parts) => `${parts.flat().join("\n")}\n`;
  const uses = (...endings) => endings.map((ending) => `%use "${name}${ending}.sm"`);
  return {
    [`${name}Enums.sm`]: text(`%types ${name}Enums`, lines.filter(isEnum)),
    [`${name}Types.sm`]: text(`%types ${name}Types`, uses("Enums"), lines.filter(isShared)),
    [`${name}.sm`]: text(
      lines.filter((line) => !isEnum(line) && !isShared(line)),
      uses("Enums", "Types"),
    ),
  };
}
