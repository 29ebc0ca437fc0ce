// Makes Node report what it does on Windows: that platform, and no execute bit on any file.
const fs = require("node:fs");

Object.defineProperty(process, "platform", { value: "win32" });
for (const name of ["statSync", "lstatSync"]) {
  const original = fs[name];
  fs[name] = (...args) => {
    const stats = original(...args);
    if (stats?.isFile()) stats.mode &= ~0o111;
    return stats;
  };
}
