// A source with the files that it uses, as plain data for another thread or for the page.
import type { Chart } from "../chart/model/chart.js";
import { usedFilesOf } from "../chart/model/uses.js";
import type { Machine } from "../classic/model/machine.js";
import { type Reading, missingFile, readSource } from "./read.js";

interface BundledFile {
  readonly path: string;
  readonly text: string;
  /** Each string after a `%use`, with the path that it leads to. */
  readonly uses: readonly (readonly [string, string])[];
}

/** The source comes first. */
export type Bundle = readonly [BundledFile, ...BundledFile[]];

function bundled(file: Machine | Chart): BundledFile {
  const { path, text } = file.span.source;
  const uses = file.origin === "chart" ? file.uses : [];
  return { path, text, uses: uses.map((use) => [use.path, use.file.span.source.path]) };
}

export function bundleOf(machine: Machine | Chart): Bundle {
  return [
    bundled(machine),
    ...(machine.origin === "chart" ? usedFilesOf(machine) : []).map(bundled),
  ];
}

/** For a source that uses no file. */
export function bundleOfText(path: string, text: string): Bundle {
  return [{ path, text, uses: [] }];
}

export function readBundle(bundle: Bundle): Promise<Reading> {
  const files = new Map(bundle.map((file) => [file.path, file]));
  return readSource(bundle[0].path, bundle[0].text, (from, written) => {
    const [, path = ""] = files.get(from)?.uses.find(([each]) => each === written) ?? [];
    const file = files.get(path);
    return file ? { path, content: file.text } : missingFile(written);
  });
}
