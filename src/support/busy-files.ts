// On Windows, a file cannot be replaced, and sometimes not read, while an indexer, a virus scanner
// or a build has it open. Network drives behave alike. They let go within moments.
import { errorCode } from "../diagnostics/failure.js";

const PATIENCE_MS = 5000;
const PAUSE_MS = 20;

function meansBusy(access: "read" | "change", code: string | undefined): boolean {
  if (code === "EBUSY") return true;
  if (access === "read") return false;
  return code === "EPERM" || (code === "EACCES" && process.platform === "win32");
}

/** Blocks the whole process. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Runs `use`, and tries again for some seconds while another program has the file open. */
export function whenFree<Result>(access: "read" | "change", use: () => Result): Result {
  for (let waited = 0; ; waited += PAUSE_MS) {
    try {
      return use();
    } catch (thrown) {
      if (!meansBusy(access, errorCode(thrown))) throw thrown;
      // Windows gives the same code for an open file as for a forbidden one, and the first is far more common.
      if (waited >= PATIENCE_MS)
        throw process.platform === "win32" && thrown instanceof Error
          ? Object.assign(thrown, { code: "EBUSY" })
          : thrown;
      pause(PAUSE_MS);
    }
  }
}
