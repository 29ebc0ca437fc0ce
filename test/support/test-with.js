import test from "ava";
import { onPath } from "./tools.js";

/** A serial `test` that is skipped, and says so, where a command is missing. In CI it fails instead. */
export function testWith(...commands) {
  const missing = commands.filter((command) => !onPath(command)).join(" and ");
  if (missing === "") return test.serial;
  if (process.env.CI) return (title) => test(title, (t) => t.fail(`${missing} is not installed`));
  return (title, body) => test.skip(`${title} (skipped: ${missing} is not installed)`, body);
}
