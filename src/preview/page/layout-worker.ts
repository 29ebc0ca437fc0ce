// Lays diagrams out off the page's thread, so that a large one never freezes it.
import { instance } from "@viz-js/viz";
import { messageOf } from "../../diagnostics/failure.js";

export type Layout = { readonly svg: string } | { readonly problem: string };

let graphviz = instance();

async function layOut(dot: string): Promise<Layout> {
  try {
    return { svg: (await graphviz).renderString(dot, { format: "svg" }) };
  } catch (thrown) {
    graphviz = instance();
    return { problem: messageOf(thrown) };
  }
}

self.addEventListener(
  "message",
  ({ data }: MessageEvent<string>) => void layOut(data).then((layout) => self.postMessage(layout)),
);
