import type { Enum, Machine } from "../model/machine.js";
import type { EnumUses, OutputFile, SharedEnum } from "../../emit/target.js";

/** One file for each `%enum`, as it reads while no other machine shares it. */
export function enumFiles(
  machine: Machine,
  path: (enumeration: Enum) => string,
  scope: string,
  print: SharedEnum["print"],
): OutputFile[] {
  return machine.enums.map((enumeration) => ({
    path: path(enumeration),
    content: print([{ machine, enumeration }]),
    declares: { scope, types: [enumeration] },
    shared: { machine, enumeration, identity: `${scope} ${enumeration.name}`, print },
  }));
}

/** Every value that the machines use, in order of first use, in a language's spelling. */
export function valuesOf(uses: EnumUses, spell: (name: string) => string): string[] {
  return [
    ...new Set(
      uses.flatMap(({ enumeration }) => enumeration.values.map(({ name }) => spell(name))),
    ),
  ];
}
