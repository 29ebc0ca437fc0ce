// What the watcher tells the page. A browser opens only six connections to one server, so all tabs share one, in a worker.
import type { Update } from "../update.js";

export type News = { readonly isConnected: boolean; readonly update?: Update };

export function listenToServer(onNews: (news: News) => void): void {
  const events = new EventSource("events");
  events.addEventListener("error", () => onNews({ isConnected: false }));
  events.addEventListener("message", ({ data }: MessageEvent<string>) =>
    onNews({ isConnected: true, update: JSON.parse(data) as Update }),
  );
}

/** Fills in the texts that an update leaves out. A source without a machine has none, even if one of its name once had. */
export function withEarlierTexts(update: Update, earlier: Update | undefined): Update {
  const known = new Map(earlier?.sources.map((source) => [source.name, source]));
  const sources = update.sources.map((source) => {
    if (source.text !== undefined || source.machine === undefined) return source;
    const { text, bundle } = known.get(source.name) ?? {};
    return { ...source, text, bundle };
  });
  return { ...update, sources };
}

export function listen(onNews: (news: News) => void): void {
  if (!("SharedWorker" in globalThis)) {
    listenToServer(onNews);
    return;
  }
  const { port } = new SharedWorker("feed-worker.js");
  port.onmessage = ({ data }: MessageEvent<News>): void => onNews(data);
  port.postMessage("join");
  addEventListener("pagehide", () => port.postMessage("leave"));
  addEventListener("pageshow", ({ persisted }) => persisted && port.postMessage("join"));
}
