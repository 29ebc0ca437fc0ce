import { dirname } from "node:path";
import { diagnosticsOf, failure } from "../../diagnostics/failure.js";
import { count } from "../../diagnostics/wording.js";
import type { PreviewServer } from "../../preview/server.js";
import type { Selection } from "../../project/config/project.js";
import { noProject, selectProject } from "../../project/config/select-project.js";
import { kindOf } from "../../support/file-system.js";
import { displayPath } from "../../support/paths.js";
import { type Greeting, detach, writeSummary } from "../../watch/daemon.js";
import { appendToLog, logPath } from "../../watch/log.js";
import type { Status } from "../../watch/status.js";
import { type Options, requestOf } from "../options.js";
import { JSON_VERSION } from "../reporters/json.js";
import { writeDiagnostics } from "../reporters/text.js";
import { describeStatus, stamped, writeRound, writeRoundJson } from "../reporters/watch.js";
import { writeXcodeDiagnostics } from "../reporters/xcode.js";
import { NO_COLORS, type Stream, type Terminal, writeLines } from "../terminal.js";

function portOf({ serve }: Options): number | undefined {
  if (typeof serve !== "string") return undefined;
  if (/^\d+$/.test(serve) && Number(serve) < 65536) return Number(serve);
  throw failure("usage", `${serve} is not a port.`, "Give --serve a number up to 65535, or none.");
}

function describeWatching({ sources, checkouts }: Status): string {
  const names = checkouts
    .map(({ name, state }) => (state === "skipped" ? `${name} (skipped)` : name))
    .filter((name) => name !== ".");
  return `watching ${count(sources.length, "machine")}${names.length > 0 ? ` for ${names.join(", ")}` : ""}`;
}

/** Runs until a signal ends it, or its folder is gone. `onReady` is called once the first round is done. */
async function watchHere(
  terminal: Terminal,
  options: Options,
  selection: Selection,
  onReady?: () => void,
): Promise<number> {
  const root = dirname(selection.configPath);
  const isJson = options.reporter === "json";
  const writeProblems = options.reporter === "xcode" ? writeXcodeDiagnostics : writeDiagnostics;
  const say = (text: string): void =>
    writeLines(terminal.out, [
      isJson ? JSON.stringify({ version: JSON_VERSION, note: text }) : stamped(terminal, text),
    ]);
  const places = options.daemon ? [`log: ${logPath(root)}`] : [];
  const preview: PreviewServer | undefined =
    options.serve === undefined
      ? undefined
      : new (await import("../../preview/server.js")).PreviewServer();
  let status: Status = { project: "", sources: [], diagnostics: [], checkouts: [], paused: [] };

  let end: (lostFolder: boolean) => void;
  const ended = new Promise<boolean>((resolve) => (end = resolve));
  const watcher = new (await import("../../watch/watcher.js")).Watcher(
    selection,
    options.poll === true,
    {
      note: say,
      warn(warnings) {
        if (isJson) for (const { message, hint = "" } of warnings) say(`${message} ${hint}`);
        else writeProblems(terminal.err, warnings);
      },
      lostFolder: () => end(true),
      round(round, news, milliseconds) {
        status = round.status;
        if (isJson) writeRoundJson(terminal, round, news, milliseconds);
        else writeRound(terminal, round, news, milliseconds, writeProblems);
        preview?.publish(status);
        writeSummary(root, [...places, ...describeStatus(status), ""].join("\n"));
      },
    },
  );
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => end(false));
  await watcher.claim();
  try {
    const address = await preview
      ?.listen(portOf(options))
      .catch((thrown: unknown) => writeProblems(terminal.err, diagnosticsOf(thrown)));
    if (address) places.push(`page: ${address}`);
    await watcher.start();
    say(describeWatching(status) + (address ? `; the page is at ${address}` : ""));
    onReady?.();
    if (await ended)
      throw failure(
        "no-project",
        `${root} has been moved or deleted, so the watcher stops.`,
        "Run `whip watch` where the project is now.",
      );
  } finally {
    preview?.close();
    writeSummary(root, undefined);
    await watcher.close();
  }
  say("stopped");
  return 0;
}

/** Writes to the log. What it says as it starts also goes to the command that started it. */
async function watchAsDaemon(options: Options, selection: Selection): Promise<number> {
  let early: { out: string; err: string } | undefined = { out: "", err: "" };
  const stream = (name: "out" | "err"): Stream => ({
    colors: NO_COLORS,
    write(text) {
      if (early) early[name] += text;
      appendToLog(dirname(selection.configPath), text);
    },
  });
  const terminal = { out: stream("out"), err: stream("err") };
  const greet = (started: boolean): void => {
    if (early && process.connected) process.send?.({ ...early, started } satisfies Greeting);
    early = undefined;
  };
  try {
    return await watchHere(terminal, options, selection, () => greet(true));
  } catch (thrown) {
    writeDiagnostics(terminal.err, diagnosticsOf(thrown));
    greet(false);
    return 2;
  }
}

export async function watch(terminal: Terminal, options: Options): Promise<number> {
  const request = requestOf(options);
  const selection = await selectProject(request);
  if (kindOf(selection.configPath) !== "file") throw noProject(dirname(selection.configPath));
  portOf(options);
  if (options.daemon) return watchAsDaemon(options, selection);
  if (!options.detach) return watchHere(terminal, options, selection);

  const { out, err, started, pid } = await detach("--daemon");
  terminal.err.write(err);
  terminal.out.write(out);
  if (started)
    terminal.out.write(
      `It goes on as process ${pid ?? ""}, and logs to ${displayPath(logPath(dirname(selection.configPath)))}. \`whip stop\` ends it.\n`,
    );
  return started ? 0 : 2;
}
