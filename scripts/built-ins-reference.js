// Writes the tables of docs/data.md from the table of built-ins. Run it after a build.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { usageOf } from "../build/chart/builtins/entry.js";
import { MEMBERS } from "../build/chart/builtins/table.js";

const PAGE = fileURLToPath(new URL("../docs/data.md", import.meta.url));
const HEADING = "\n## The built-ins\n";
const code = (text) => `\`${text}\``;

function rowFor(entry) {
  const [expression, value] = entry.example.map(code);
  const summary = entry.summary.replace("White_Space", code("White_Space"));
  return `| ${code(usageOf(entry))} | ${code(entry.result.label)} | ${summary} | ${expression} is ${value} |`;
}

/** The page, with its last section made afresh. */
export function referencePage() {
  const tables = [...new Set(MEMBERS.map(({ on }) => on.label))].map((label) => {
    const rows = MEMBERS.filter(({ on }) => on.label === label).map(rowFor);
    return `\n### Of ${label.split(" or ").map(code).join(" or ")}\n\n| Member | Gives | Meaning | Example |\n|-|-|-|-|\n${rows.join("\n")}\n`;
  });
  const [prose] = readFileSync(PAGE, "utf8").split(HEADING);
  return format(prose + HEADING + tables.join(""), { filepath: PAGE, printWidth: 100 });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await referencePage());
