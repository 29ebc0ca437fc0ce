// An id alone does not tell a process from a later one that got the same id, so each has a mark too.
import { closeSync, openSync } from "node:fs";
import { errorCode } from "../diagnostics/failure.js";
import { textAt } from "./file-system.js";

/** The mark of a process that runs, where the system does not say more. */
const UNKNOWN = "unknown";
const WINDOWS_MARK = /^pipe/;
let ownMark: string | undefined;

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return errorCode(thrown) === "EPERM";
  }
}

/** When a process started. Undefined if none runs. */
function startOf(pid: number): string | undefined {
  if (process.platform === "linux") {
    const fields = textAt(`/proc/${pid}/stat`)
      ?.replace(/^[^]*\) /, "")
      .split(" ");
    if (fields) return fields[0] === "Z" ? undefined : fields[19];
  }
  if (!exists(pid)) return undefined;
  if (process.platform === "win32") return UNKNOWN;
  const { stdout } = process
    .getBuiltinModule("node:child_process")
    .spawnSync("ps", ["-o", "lstart=", "-p", String(pid)], {
      encoding: "utf8",
      env: { ...process.env, LC_ALL: "C", TZ: "UTC" },
    }) as { readonly stdout: string | null };
  return stdout?.replace(/\W/g, "") || UNKNOWN;
}

function pipeOf(pid: number, mark: string): string {
  return `\\\\.\\pipe\\whip-${pid}-${mark}`;
}

/** Windows tells a start time only through PowerShell, which is slow and may be absent. A named pipe ends with its process. */
function openOwnPipe(): string {
  const mark = `pipe${Date.now()}`;
  process
    .getBuiltinModule("node:net")
    .createServer((socket) => socket.destroy())
    .listen(pipeOf(process.pid, mark))
    .unref();
  return mark;
}

function pipeIsOpen(path: string): boolean {
  try {
    closeSync(openSync(path, "r"));
    return true;
  } catch (thrown) {
    return errorCode(thrown) !== "ENOENT";
  }
}

/** Letters and digits that tell this process from any other with its id. */
export function markOfThisProcess(): string {
  return (ownMark ??=
    process.platform === "win32" ? openOwnPipe() : (startOf(process.pid) ?? UNKNOWN));
}

/** Where the marks cannot be compared, a process with that id counts as the one, so that no lock fails open. */
export function isRunning(pid: number, mark: string): boolean {
  if (process.platform === "win32" && WINDOWS_MARK.test(mark))
    return exists(pid) && pipeIsOpen(pipeOf(pid, mark));
  const start = startOf(pid);
  return start !== undefined && (start === mark || start === UNKNOWN || mark === UNKNOWN);
}
