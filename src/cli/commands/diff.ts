import { historyOf } from "../../project/diff/history.js";
import { type Options, requestOf } from "../options.js";
import { historyMarkdown, historyText } from "../reporters/history.js";
import { JSON_VERSION } from "../reporters/json.js";
import { type Terminal, writeLines } from "../terminal.js";

export async function diff(
  { out }: Terminal,
  options: Options,
  revision: string | undefined,
): Promise<number> {
  const history = await historyOf({
    ...requestOf(options),
    revision,
    fetch: options.fetch,
    branch: options.branch,
  });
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
