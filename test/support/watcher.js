import { startWhip, until, whip } from "./run.js";

/** A real `whip watch`, once it is watching. It is ended after the test. */
export async function watch(t, folder, ...flags) {
  return adopt(t, startWhip(folder, ["watch", ...flags]), folder);
}

export async function adopt(t, running, folder) {
  t.teardown(() => (running.child.kill("SIGKILL"), running.done));
  const explain = (what) => () => `${what}\nThe watcher said:\n${running.all}`;
  let read = 0;
  const watcher = Object.assign(running, {
    /** Waits for output that has come since the last call. */
    async says(pattern) {
      const match = await until(() => pattern.exec(running.all.slice(read)), explain(pattern));
      read += match.index + match[0].length;
      return match;
    },
    until: (condition) => until(condition, explain(condition)),
    inStep: () =>
      until(async () => (await whip(folder, "--check")).code === 0, explain("no drift")),
    count: (pattern) => running.all.match(new RegExp(pattern, "g"))?.length ?? 0,
  });
  await watcher.until(() => running.out.includes("watching"));
  return watcher;
}
