// Inside the diagram's panel. While the source has errors, its last diagram stays, dimmed.
import { layOut } from "../../../src/preview/page/picture/graphviz.js";
import type { Update } from "./diagram-panel.js";

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

const [status, holder] = [document.querySelector("p"), document.querySelector("main")] as [
  HTMLElement,
  HTMLElement,
];
let latest: Update | undefined;

async function show(update: Update): Promise<void> {
  if (update.uri !== latest?.uri) holder.replaceChildren();
  latest = update;
  const layout = "dot" in update ? await layOut(update.dot) : update;
  if (latest !== update) return;
  status.textContent = "problem" in layout ? layout.problem : "";
  holder.classList.toggle("outdated", "problem" in layout);
  if ("svg" in layout)
    holder.replaceChildren(
      new DOMParser().parseFromString(layout.svg, "image/svg+xml").documentElement,
    );
  // Graphviz's titles are ids, which would show as tooltips.
  for (const title of holder.querySelectorAll("title")) title.remove();
}

addEventListener("message", ({ data }: MessageEvent<Update>) => void show(data));
holder.addEventListener("click", () => holder.classList.toggle("zoomed"));
acquireVsCodeApi().postMessage("loaded");
