// Lays diagrams out off the page's thread, so that a large one never freezes it.
import { layOut } from "./graphviz.js";

self.addEventListener(
  "message",
  ({ data }: MessageEvent<string>) => void layOut(data).then((layout) => self.postMessage(layout)),
);
