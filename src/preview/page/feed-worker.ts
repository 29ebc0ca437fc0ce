// The one connection to the watcher, for all tabs. A tab that joins gets all that is known, and then each update as it comes.
import { type News, listenToServer, withEarlierTexts } from "./feed.js";

const tabs = new Set<MessagePort>();
let known: News | undefined;

listenToServer((news) => {
  const earlier = known?.update;
  known = { ...news, update: news.update ? withEarlierTexts(news.update, earlier) : earlier };
  for (const tab of tabs) tab.postMessage(news);
});

addEventListener("connect", (event) => {
  for (const tab of (event as MessageEvent).ports)
    tab.onmessage = ({ data }: MessageEvent<"join" | "leave">): void => {
      if (data === "leave") return void tabs.delete(tab);
      tabs.add(tab);
      if (known) tab.postMessage(known);
    };
});
