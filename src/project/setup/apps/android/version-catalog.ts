// gradle/libs.versions.toml gives plugins and libraries names such as `libs.plugins.android.application`.
import { parse } from "smol-toml";
import { isRecord } from "../../../../support/json.js";

export interface Catalog {
  /** Each plugin, library and bundle as `id:version` or `group:name:version`, by its name after `libs.`. */
  readonly entries: ReadonlyMap<string, string>;
  /** The versions, as lines such as `kotlin = "2.2.10"`. */
  readonly versions: string;
}

function tablesOf(text: string): Record<string, unknown> {
  try {
    return parse(text);
  } catch {
    return {};
  }
}

function entriesOf(table: unknown): [string, unknown][] {
  return Object.entries(isRecord(table) ? table : {});
}

export function readCatalog(text: string): Catalog {
  const { versions, plugins, libraries, bundles } = tablesOf(text);
  const declared = new Map(entriesOf(versions));
  const plainVersion = (version: unknown): string => {
    const plain = isRecord(version)
      ? (version.strictly ?? version.require ?? version.prefer)
      : version;
    return typeof plain === "string" ? plain : "";
  };
  const coordinatesOf = (entry: unknown): string => {
    if (!isRecord(entry)) return String(entry);
    const { id, module, group, name, version } = entry;
    const named = isRecord(version) && typeof version.ref === "string" && declared.get(version.ref);
    const parts = [id, module, group, name, plainVersion(named || version)];
    return parts.filter((part) => typeof part === "string").join(":");
  };
  const dotted = (alias: unknown): string => String(alias).replace(/[-_]/g, ".");
  const entries = new Map<string, string>();
  for (const [alias, entry] of entriesOf(libraries))
    entries.set(dotted(alias), coordinatesOf(entry));
  for (const [alias, entry] of entriesOf(plugins))
    entries.set(`plugins.${dotted(alias)}`, coordinatesOf(entry));
  for (const [alias, members] of entriesOf(bundles)) {
    const coordinates = [members].flat().map((member) => entries.get(dotted(member)) ?? "");
    entries.set(`bundles.${dotted(alias)}`, coordinates.join('" "'));
  }
  const lines = [...declared].map(([name, version]) => `${name} = "${plainVersion(version)}"`);
  return { entries, versions: lines.join("\n") };
}

/** Code in which each name from the catalog is followed by what it stands for, as a string. */
export function withCatalog(code: string, { entries }: Catalog): string {
  return code.replace(
    /\blibs\.(?:find(Library|Plugin|Bundle)\("([\w.-]+)"\)|([\w.]+))/g,
    (whole, kind?: string, alias?: string, name?: string) => {
      const prefix = kind === "Library" ? "" : `${kind?.toLowerCase() ?? ""}s.`;
      const key =
        name?.replace(/\.(get|asProvider)$/, "") ?? prefix + (alias ?? "").replace(/[-_]/g, ".");
      const coordinates = entries.get(key);
      return coordinates === undefined ? whole : `${whole} "${coordinates}"`;
    },
  );
}
