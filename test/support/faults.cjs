// Loaded into a real Whip process, to make the disk fail at a chosen moment.
//   KILL_AT=N    SIGKILL at the Nth change to the disk, half-way through if it is a write
//   FAULT_FLAG   while this file exists, writes to paths with FAULT_PATH fail with the code that it holds
const fs = require("node:fs");

const { KILL_AT, FAULT_FLAG, FAULT_PATH } = process.env;
let changes = 0;

for (const name of ["writeFileSync", "renameSync", "rmSync"]) {
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    const isWrite = name === "writeFileSync";
    const kills = ++changes === Number(KILL_AT);
    const code =
      isWrite &&
      FAULT_FLAG &&
      String(path).includes(FAULT_PATH) &&
      fs.existsSync(FAULT_FLAG) &&
      fs.readFileSync(FAULT_FLAG, "utf8");
    if (!kills && !code) return original(path, ...rest);
    if (isWrite) original(path, rest[0].slice(0, rest[0].length / 2), rest[1]);
    if (kills) process.kill(process.pid, "SIGKILL");
    throw Object.assign(new Error(code), { code, path });
  };
}
