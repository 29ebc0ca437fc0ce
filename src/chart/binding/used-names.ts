// The names that a source gets from the files that it uses.
import type { Named } from "../../model/names.js";
import { groupBy } from "../../support/group.js";
import type { Chart } from "../model/chart.js";
import { funcReadsChart } from "../model/code.js";
import type { Table } from "./scope.js";

type UsedFile = Pick<Chart, "name" | "types" | "constants" | "funcs">;

/** What the source declares itself, by the ways in which a name may be meant. A type's name may be meant in both. */
export interface OwnNames {
  readonly values: ReadonlySet<string>;
  readonly calls: ReadonlySet<string>;
}

export class UsedNames {
  /** For each name that several files declare, those files. */
  readonly ambiguous = new Map<string, readonly string[]>();
  private readonly hidden: OwnNames;

  constructor(
    private readonly files: readonly UsedFile[],
    own: OwnNames,
  ) {
    const hiding = (
      ownNames: ReadonlySet<string>,
      namesOf: (file: UsedFile) => readonly Named[],
    ): Set<string> => {
      const declared = files.flatMap((file) => namesOf(file).map(({ name }) => ({ name, file })));
      const hidden = new Set(ownNames);
      for (const [name, group] of groupBy(declared, (each) => each.name)) {
        const homes = new Set(group.map(({ file }) => file.name));
        if (homes.size === 1 || ownNames.has(name)) continue;
        this.ambiguous.set(name, [...homes]);
        hidden.add(name);
      }
      return hidden;
    };
    this.hidden = {
      values: hiding(own.values, ({ types, constants }) => [...types, ...constants]),
      calls: hiding(own.calls, (file) => [...file.types, ...pureFuncsOf(file)]),
    };
  }

  /** The source's own table, with the used files' declarations behind it. */
  behind<Item extends Named>(
    own: Table<Item>,
    itemsOf: (file: UsedFile) => readonly Item[],
    ...ways: readonly (keyof OwnNames)[]
  ): Table<Item> {
    if (this.files.length === 0) return own;
    const used = new Map(
      this.files
        .flatMap(itemsOf)
        .filter(({ name }) => ways.every((way) => !this.hidden[way].has(name)))
        .map((item) => [item.name, item]),
    );
    return {
      get: (name) => used.get(name) ?? own.get(name),
      keys: () => [...own.keys(), ...used.keys()],
    };
  }
}

export function pureFuncsOf({ funcs }: UsedFile): UsedFile["funcs"] {
  return funcs.filter((func) => !funcReadsChart(func));
}
