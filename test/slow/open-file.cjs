// Opens a file as an indexer does, so that Windows lets nobody replace it, and runs a command.
// It lets go once the command has been refused, if `WHEN` is "later". Usage: open-file.cjs FILE WHEN NODE_ARGUMENT…
const { spawn } = require("node:child_process");
const { closeSync, openSync } = require("node:fs");

const [file, when, ...args] = process.argv.slice(2);
const handle = openSync(file, "r");
const reportRefusals = `data:text/javascript,${encodeURIComponent(`
  import fs from "node:fs";
  const rename = fs.renameSync;
  let wasRefused = false;
  fs.renameSync = (...paths) => {
    try {
      rename(...paths);
    } catch (thrown) {
      if (!wasRefused) fs.writeSync(2, "refused\\n");
      wasRefused = true;
      throw thrown;
    }
  };`)}`;
const child = spawn(process.execPath, ["--import", reportRefusals, ...args]);
child.stdout.pipe(process.stdout);
child.stderr.pipe(process.stderr);
if (when === "later") child.stderr.once("data", () => closeSync(handle));
child.on("close", (code) => (process.exitCode = code));
