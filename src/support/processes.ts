import { execFileSync } from "node:child_process";
import { errorCode } from "../diagnostics/failure.js";
import { textAt } from "./file-system.js";

/** When a process started, which tells it from a later one with the same id. Undefined if none runs. */
export function startOfProcess(pid: number): string | undefined {
  if (process.platform === "linux") {
    const fields = textAt(`/proc/${pid}/stat`)
      ?.replace(/^[^]*\) /, "")
      .split(" ");
    return fields?.[0] === "Z" ? undefined : fields?.[19];
  }
  try {
    process.kill(pid, 0);
    const [command, ...args] =
      process.platform === "win32"
        ? ["powershell", "-NoProfile", "-Command", `(Get-Process -Id ${pid}).StartTime.Ticks`]
        : ["ps", "-o", "lstart=", "-p", String(pid)];
    return (
      execFileSync(command, args, {
        encoding: "utf8",
        env: { ...process.env, LC_ALL: "C", TZ: "UTC" },
      }).replace(/\W/g, "") || undefined
    );
  } catch (thrown) {
    return errorCode(thrown) === "EPERM" ? "unknown" : undefined;
  }
}
