import type { Machine } from "../../model/machine.js";
import { diagramOf } from "../../targets/diagrams/diagram.js";
import { printDot } from "../../targets/diagrams/dot.js";
import { checkDrawable } from "../../targets/diagrams/drawable.js";
import { byId } from "./dom.js";
import type { Layout } from "./layout-worker.js";
import { Viewport } from "./viewport.js";

interface Subject {
  readonly source: string;
  readonly machine: Machine;
}

/** The diagram of the chosen machine, with the simulator's place lit. */
export class Drawing {
  private readonly holder = byId("diagram");
  private readonly placeholder = byId("placeholder");
  private readonly viewport = new Viewport();
  private readonly worker = new Worker("layout-worker.js");
  private wanted: Subject | undefined;
  /** With the worker. Of the saves that come meanwhile, only the last is laid out. */
  private pending: Subject | undefined;
  private drawn: Subject | undefined;
  private path: readonly string[] = [];

  constructor() {
    this.worker.addEventListener("message", ({ data }: MessageEvent<Layout>) =>
      this.onLayout(data),
    );
  }

  /** `absence` is what to say where there is no machine. */
  show(subject: Subject | undefined, isOutdated: boolean, absence: string): void {
    this.holder.classList.toggle("outdated", isOutdated);
    const refusal = subject ? checkDrawable(subject.machine)[0]?.message : absence;
    if (refusal !== undefined) {
      this.wanted = undefined;
      this.clear(refusal);
    } else if (subject?.machine !== this.wanted?.machine) {
      this.wanted = subject;
      if (subject?.source !== this.drawn?.source) this.clear("Drawing…");
      this.request();
    }
  }

  /** The pushed states, and then the current one. */
  light(path: readonly string[], follows: boolean): void {
    this.path = path;
    if (!this.drawn) return;
    const boxes = diagramOf(this.drawn.machine).clusters.flatMap(({ nodes }) => nodes);
    const ids = path.map((key) => boxes.find((box) => box.key === key)?.id);
    for (const node of this.holder.querySelectorAll<SVGElement>(".node")) {
      const isCurrent = node.dataset.name === ids.at(-1);
      node.classList.toggle("current", isCurrent);
      node.classList.toggle("pushed", !isCurrent && ids.includes(node.dataset.name));
      if (isCurrent && follows) this.viewport.reveal(node);
    }
    for (const edge of this.holder.querySelectorAll<SVGElement>(".edge"))
      edge.classList.toggle("open", edge.dataset.name?.split("->", 1)[0] === ids.at(-1));
  }

  private clear(text: string): void {
    this.drawn = undefined;
    this.holder.replaceChildren();
    this.placeholder.textContent = text;
  }

  private request(): void {
    if (this.pending || !this.wanted) return;
    this.pending = this.wanted;
    this.worker.postMessage(printDot(this.wanted.machine));
  }

  private onLayout(layout: Layout): void {
    const subject = this.pending;
    this.pending = undefined;
    if (subject !== this.wanted) this.request();
    else if ("problem" in layout)
      this.clear(`Graphviz cannot draw this machine: ${layout.problem}`);
    else {
      const svg = new DOMParser().parseFromString(layout.svg, "image/svg+xml").documentElement;
      // Graphviz's titles are ids, which would show as tooltips.
      for (const title of svg.querySelectorAll("title")) {
        title.parentElement?.setAttribute("data-name", title.textContent);
        title.remove();
      }
      const isNew = !this.drawn;
      this.drawn = subject;
      this.placeholder.textContent = "";
      this.holder.replaceChildren(svg);
      this.light(this.path, this.viewport.arrange(isNew));
    }
  }
}
