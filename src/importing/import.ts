import { Failure, failure } from "../diagnostics/failure.js";
import { decode } from "../syntax/decode.js";
import { readSource } from "../compiler/read.js";
import { importClassic } from "./classic/machine.js";
import type { Imported } from "./finish.js";
import { importScxml } from "./scxml/document.js";
import { type XStateOptions, importXStateJson, importXStateScript } from "./xstate/import.js";

/** A chart that behaves as the file does. Its ending tells the notation. Throws a `Failure` if there is no such chart. */
export async function importFile(
  path: string,
  content: Uint8Array | string,
  options: XStateOptions = {},
): Promise<Imported> {
  const stem = (path.split(/[\\/]/).at(-1) ?? path).replace(/\.[^.]*$/, "");
  if (/\.(scxml|xml)$/i.test(path)) return importScxml(decode(path, content), stem);
  if (/\.json$/i.test(path)) return importXStateJson(decode(path, content), stem, options);
  if (/\.[cm]?[jt]sx?$/i.test(path))
    return importXStateScript(decode(path, content), stem, options);
  const { machine, diagnostics } = await readSource(path, content);
  if (!machine) throw new Failure(diagnostics);
  if (machine.origin === "chart")
    throw failure("usage", `${path} is a chart already.`, "To tidy it, run whip fmt.");
  return importClassic(machine);
}
