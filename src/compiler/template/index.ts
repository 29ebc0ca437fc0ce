import { Failure } from "../../diagnostics/failure.js";
import type { OutputFile } from "../../emit/target.js";
import { type Decoded, decode, legacyBytes } from "../../syntax/decode.js";
import type { FormatTargets } from "../registry.js";
import { stateModel } from "./classic-model.js";
import { expandMarkers, substitute } from "./markers.js";
import type { StateModel } from "./state-model.js";

export interface TemplateFile {
  /** Inside the template's folder, with `/`. */
  readonly path: string;
  /** For messages. */
  readonly shownPath: string;
  readonly content: Uint8Array;
  readonly executable: boolean;
}

/** The file's text, or undefined if it is to be copied as it is. */
function textOf({ shownPath, content }: TemplateFile): Decoded | undefined {
  const isUtf16 =
    (content[0] === 0xff && content[1] === 0xfe) || (content[0] === 0xfe && content[1] === 0xff);
  if (!isUtf16 && content.some((byte) => byte < 8 || (byte > 13 && byte < 26))) return undefined;
  const source = decode(shownPath, content);
  if (!source.hasLegacyBytes) return source;
  if (!/Xyz|BEGIN_|\{\{|com\.ciplogic/.test(source.text)) return undefined;
  const start = source.text.indexOf("\uFFFD");
  throw new Failure([legacyBytes({ source, start, end: start + 1 })]);
}

async function renderFile(file: TemplateFile, model: StateModel): Promise<OutputFile> {
  const named = { path: substitute(file.path, model), executable: file.executable };
  const source = textOf(file);
  if (!source) return { ...named, content: file.content };
  const lines = expandMarkers(source, model);
  if (!source.text.includes("{{"))
    return { ...named, content: lines.map(({ text }) => text).join("\n") };
  return {
    ...named,
    content: (await import("./handlebars.js")).runHandlebars(source, lines, model),
  };
}

/** A user's template folder, as a format. */
export function templateTarget(files: readonly TemplateFile[]): FormatTargets {
  const render = (model: StateModel): Promise<OutputFile[]> =>
    Promise.all(files.map((file) => renderFile(file, model)));
  return {
    classic: () => Promise.resolve({ render: (machine) => render(stateModel(machine)) }),
    async chart() {
      const { chartModel } = await import("./chart-model.js");
      return { render: (chart) => render(chartModel(chart)) };
    },
  };
}
