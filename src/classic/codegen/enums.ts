import type { OutputFile, SharedFile } from "../../emit/target.js";
import type { Enum, Machine } from "../model/machine.js";

interface SharedEnum extends SharedFile, EnumUse {}

/** The enum that a generated file holds, if it is an enum's file. */
export function enumUseOf({ shared }: OutputFile): EnumUse | undefined {
  return shared && "enumeration" in shared ? (shared as SharedEnum) : undefined;
}

/** One file for each `%enum`, as it reads while no other machine shares it. */
export function enumFiles(
  machine: Machine,
  path: (enumeration: Enum) => string,
  scope: string,
  print: (uses: EnumUses) => string,
): OutputFile[] {
  return machine.enums.map((enumeration) => {
    const use = { machine, enumeration };
    const shared: SharedEnum = {
      ...use,
      identity: `${scope} ${enumeration.name}`,
      print: ([first = use, ...others]: readonly EnumUse[]) => print([first, ...others]),
    };
    return {
      path: path(enumeration),
      content: print([use]),
      declares: { scope, types: [enumeration] },
      shared,
    };
  });
}

/** Every value that the machines use, in order of first use, in a language's spelling. */
export function valuesOf(uses: EnumUses, spell: (name: string) => string): string[] {
  return [
    ...new Set(
      uses.flatMap(({ enumeration }) => enumeration.values.map(({ name }) => spell(name))),
    ),
  ];
}

export interface EnumUse {
  readonly machine: Machine;
  readonly enumeration: Enum;
}

export type EnumUses = readonly [EnumUse, ...EnumUse[]];
