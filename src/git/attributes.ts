import { relativePathInside } from "../support/paths.js";
import type { Repository } from "./repository.js";
import { fieldsOf, gitOutput } from "./run.js";

/** Whether git would store other bytes for a binary file than it has: by a filter, or as text. */
export async function isConverted({ root }: Repository, path: string): Promise<boolean> {
  const args = [
    "check-attr",
    "-z",
    "filter",
    "text",
    "eol",
    "--",
    relativePathInside(root, path) ?? "",
  ];
  const [filter, text, eol] = fieldsOf(await gitOutput(root, args)).filter(
    (_, index) => index % 3 === 2,
  );
  const isText = text === "set" || (text === "unspecified" && eol !== "unspecified");
  return isText || (filter !== "unspecified" && filter !== "unset");
}
