import { type IncomingMessage, type ServerResponse, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname } from "node:path";
import type { Chart } from "../chart/model/chart.js";
import type { Machine } from "../classic/model/machine.js";
import { bundleOf } from "../compiler/bundle.js";
import { errorCode, failure, messageOf } from "../diagnostics/failure.js";
import { toProblem } from "../diagnostics/problem.js";
import { installation } from "../installation/current.js";
import { displayPath } from "../support/paths.js";
import { GitStates } from "../watch/git-states.js";
import type { Status } from "../watch/status.js";
import { committedBundleOf, committedTextOf } from "./committed.js";
import type { Update } from "./update.js";

const DEFAULT_PORT = 4717;
const COMMIT_POLL_MS = 500;
/** Every path that is served from disk. Nothing of a request becomes a file's name. */
const ASSETS = new Map([
  ["/", ["index.html", "text/html"]],
  ["/main.js", ["main.js", "text/javascript"]],
  ["/layout-worker.js", ["layout-worker.js", "text/javascript"]],
  ["/elk-worker.js", ["elk-worker.js", "text/javascript"]],
  ["/feed-worker.js", ["feed-worker.js", "text/javascript"]],
  ["/proof-worker.js", ["proof-worker.js", "text/javascript"]],
  ["/style.css", ["style.css", "text/css"]],
]);
/** Followed by the name of a source. */
const COMMITTED = "/committed/";
/** The same, with the files that it used then. */
const COMMITTED_BUNDLE = "/committed-bundle/";
const HEADERS = {
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy":
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:; frame-ancestors 'none'",
};
/** A page that has stopped reading is dropped, and starts afresh when it reconnects. */
const MOST_UNSENT_BYTES = 32 * 1024 * 1024;

function reply(
  response: ServerResponse,
  code: number,
  body: string | Buffer,
  type = "text/plain",
): void {
  response.writeHead(code, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` }).end(body);
}

/** The live page, on loopback alone. It reads what the watcher found, and changes no file. */
export class PreviewServer {
  private readonly server = createServer((request, response) => this.answer(request, response));
  /** Each open page, with the machines whose text it has. */
  private readonly pages = new Map<ServerResponse, WeakSet<Machine | Chart>>();
  private lastGood = new Map<string, Machine | Chart | undefined>();
  private status: Status | undefined;
  private readonly gitStates = new GitStates();
  private commits = "";
  private commitTimer: NodeJS.Timeout | undefined;

  /** Gives the page's address. Without a port, it takes the usual one or else any. */
  async listen(port: number | undefined): Promise<string> {
    try {
      await new Promise<void>((resolve, reject) =>
        this.server.once("error", reject).listen(port ?? DEFAULT_PORT, "127.0.0.1", resolve),
      );
    } catch (thrown) {
      if (port === undefined) return this.listen(0);
      const cause = errorCode(thrown) === "EADDRINUSE" ? "it is in use" : messageOf(thrown);
      throw failure(
        "port",
        `Cannot serve the page on port ${port}: ${cause}.`,
        "Give --serve another port, or none. The watcher goes on without the page.",
      );
    }
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/`;
  }

  publish(status: Status): void {
    this.status = status;
    this.lastGood = new Map(
      status.sources.map(({ name, machine }) => [name, machine ?? this.lastGood.get(name)]),
    );
    for (const page of this.pages.keys()) this.send(page);
  }

  close(): void {
    clearTimeout(this.commitTimer);
    this.server.close();
    this.server.closeAllConnections();
  }

  private send(page: ServerResponse): void {
    const [status, sent] = [this.status, this.pages.get(page)];
    if (!status || !sent) return;
    const update: Update = {
      project: status.project,
      commits: this.commits,
      checkouts: status.checkouts,
      problems: status.diagnostics.map(toProblem),
      sources: status.sources.map(({ name, file }) => {
        const machine = this.lastGood.get(name);
        const text = machine && !sent.has(machine) ? machine.span.source.text : undefined;
        const bundle =
          text !== undefined && machine?.origin === "chart" && machine.uses.length > 0
            ? bundleOf(machine)
            : undefined;
        if (machine) sent.add(machine);
        return { name, file: displayPath(file), machine: machine?.name, text, bundle };
      }),
    };
    if (page.writableLength > MOST_UNSENT_BYTES) page.destroy();
    else page.write(`data: ${JSON.stringify(update)}\n\n`);
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    const path = request.url?.split("?", 1)[0] ?? "";
    const [file, type] = ASSETS.get(path) ?? [];
    // Another site's name may resolve to loopback. A forwarded port is fine.
    if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(request.headers.host ?? ""))
      reply(response, 403, "This page is only for 127.0.0.1 and localhost.\n");
    else if (request.method !== "GET" && request.method !== "HEAD")
      reply(response, 405, "This page changes nothing.\n");
    else if (path === "/events") this.stream(response);
    else if (path.startsWith(COMMITTED))
      void this.sendCommitted(response, path.slice(COMMITTED.length), committedTextOf);
    else if (path.startsWith(COMMITTED_BUNDLE))
      void this.sendCommitted(response, path.slice(COMMITTED_BUNDLE.length), committedBundleOf);
    else if (file === undefined) reply(response, 404, "There is no such page.\n");
    else {
      try {
        reply(response, 200, installation.builtFile(`page/${file}`), type);
      } catch {
        reply(response, 500, "Whip's own files are gone. Start the watcher again.\n");
      }
    }
  }

  private async sendCommitted(
    response: ServerResponse,
    wanted: string,
    textOf: (file: string) => Promise<string | undefined>,
  ): Promise<void> {
    const source = this.status?.sources.find(({ name }) => encodeURIComponent(name) === wanted);
    const text = source && (await textOf(source.file).catch(() => undefined));
    reply(response, text === undefined ? 204 : 200, text ?? "");
  }

  private stream(response: ServerResponse): void {
    response
      .writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" })
      .write("retry: 500\n\n");
    this.pages.set(response, new WeakSet());
    response.on("close", () => this.pages.delete(response));
    this.send(response);
    this.commitTimer ??= setTimeout(() => void this.followCommits());
  }

  /** A commit changes no source, so the watcher says nothing of it. This goes on while a page is open. */
  private async followCommits(): Promise<void> {
    const commits = new Set<string | undefined>();
    for (const folder of new Set(this.status?.sources.map(({ file }) => dirname(file))))
      commits.add((await this.gitStates.at(folder).catch(() => undefined))?.commit);
    const before = this.commits;
    this.commits = [...commits].join(" ");
    if (this.commits !== before) for (const page of this.pages.keys()) this.send(page);
    this.commitTimer =
      this.pages.size > 0
        ? setTimeout(() => void this.followCommits(), COMMIT_POLL_MS).unref()
        : undefined;
  }
}
