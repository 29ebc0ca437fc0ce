// Runs under Wine, which cannot look at a Unix pipe. So the command gets pipes of this process, and
// its result goes to a file. Usage: on-windows.cjs RESULT_FILE NODE_ARGUMENT…
const { spawnSync } = require("node:child_process");
const { writeFileSync } = require("node:fs");

const [resultFile, ...args] = process.argv.slice(2);
const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
writeFileSync(resultFile, JSON.stringify({ code: status, all: stdout + stderr }));
