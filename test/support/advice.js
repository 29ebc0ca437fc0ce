// Does what a message says, as a user who pastes its commands would.
import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ENV, WHIP_LINE, git, must } from "./run.js";
import { scratch } from "./scratch.js";

/** The commands that a message has in backticks. Diffs and excerpts of files are passed over. */
function commandsIn(message) {
  const prose = message.split("\n").filter((line) => !/^([-+@ ]\S|[-+ ]# |\s+\d+ \|)/.test(line));
  return [...new Set(prose.join("\n").match(/(?<=`)(git|whip) [^`]*(?=`)/g))];
}

/** An environment in which `whip` is on the PATH. */
export function withWhip(t) {
  const bin = scratch(t, { whip: `#!/bin/sh\nexec ${WHIP_LINE} "$@"\n` });
  chmodSync(join(bin, "whip"), 0o755);
  return { PATH: bin + delimiter + ENV.PATH };
}

/** Runs each command of a result's advice in `folder`, but for the alternatives that match `unless`. */
export async function follow(t, folder, { all }, { unless = /^$/, env } = {}) {
  const commands = commandsIn(all).filter((command) => !unless.test(command));
  t.not(commands.length, 0, `There is no command in:\n${all}`);
  const generated = "':(top,glob)**/*.whip.lock' ':(top,glob)**/Flows/**'";
  for (const command of commands) {
    const line = /^git add( --\w+)*$/.test(command) ? `${command} -- ${generated}` : command;
    await must(folder, "sh", ["-c", line], { ...withWhip(t), ...env });
  }
  if (/and commit the generated files/.test(all))
    await must(folder, "sh", ["-c", `git add --all -- ${generated}`]);
  if (/and commit( the generated files|\.)/.test(all)) await git(folder, "commit", "-qm", "Mend");
}
