import { historyOf } from "../../project/diff/history.js";
import { DEFAULT_MAX_PAIRS } from "../../proving/comparing/behaviour.js";
import { type Options, requestOf } from "../options.js";
import { withPace } from "../pace.js";
import { historyMarkdown, historyText } from "../reporters/history.js";
import { JSON_VERSION } from "../reporters/json.js";
import { type Terminal, writeLines } from "../terminal.js";

export async function diff(
  terminal: Terminal,
  options: Options,
  revision: string | undefined,
): Promise<number> {
  const [{ out }, { fetch, branch }] = [terminal, options];
  const history = await withPace(terminal, options, DEFAULT_MAX_PAIRS, (pace) =>
    historyOf({ ...requestOf(options), revision, fetch, branch, pace }),
  );
  if (options.reporter === "json")
    out.write(`${JSON.stringify({ version: JSON_VERSION, ...history }, undefined, 2)}\n`);
  else
    writeLines(
      out,
      options.markdown || options.reporter === "github"
        ? historyMarkdown(history)
        : historyText(history, out.colors),
    );
  return 0;
}
