import type { Chart } from "../../chart/model/chart.js";
import type { Machine } from "../../classic/model/machine.js";
import { classOfArrowsFrom } from "../../emit/diagrams/dot.js";
import { dotOf, refusalToDraw } from "../../compiler/for-drawing.js";
import { byId } from "./dom.js";
import type { Layout } from "./layout.js";
import { Viewport } from "./viewport.js";

interface Subject {
  readonly source: string;
  readonly machine: Machine | Chart;
}

/** Where the simulator is, as the ids of boxes. */
export interface Place {
  readonly current: readonly string[];
  /** The states that pushed, or that the current ones are inside. */
  readonly around: readonly string[];
  /** Those whose arrows may be taken. */
  readonly open: readonly string[];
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
  private place: Place | undefined;

  constructor() {
    this.worker.addEventListener("message", ({ data }: MessageEvent<Layout>) =>
      this.onLayout(data),
    );
  }

  /** `absence` is what to say where there is no machine. */
  show(subject: Subject | undefined, isOutdated: boolean, absence: string): void {
    this.holder.classList.toggle("outdated", isOutdated);
    const refusal = subject ? refusalToDraw(subject.machine) : absence;
    if (refusal !== undefined) {
      this.wanted = undefined;
      this.clear(refusal);
    } else if (subject?.machine !== this.wanted?.machine) {
      this.wanted = subject;
      if (subject?.source !== this.drawn?.source) this.clear("Drawing…");
      this.request();
    }
  }

  light(place: Place | undefined, follows: boolean): void {
    this.place = place;
    const { current = [], around = [], open = [] } = place ?? {};
    for (const node of this.holder.querySelectorAll<SVGElement>(".node")) {
      const { name = "" } = node.dataset;
      node.classList.toggle("current", current.includes(name));
      node.classList.toggle("pushed", !current.includes(name) && around.includes(name));
      if (name === current[0] && follows) this.viewport.reveal(node);
    }
    for (const part of this.holder.querySelectorAll<SVGElement>(".edge, .label")) {
      // Half an arrow may be written from its other end, so only its class tells whose it is.
      const isHalf = /(^|>)label_/.test(part.dataset.name ?? "");
      const leaves = (id: string): boolean =>
        isHalf
          ? part.classList.contains(classOfArrowsFrom(id))
          : (part.dataset.name?.startsWith(`${id}->`) ?? false);
      part.classList.toggle("open", open.some(leaves));
    }
  }

  private clear(text: string): void {
    this.drawn = undefined;
    this.holder.replaceChildren();
    this.placeholder.textContent = text;
  }

  private request(): void {
    if (this.pending || !this.wanted) return;
    this.pending = this.wanted;
    this.worker.postMessage(dotOf(this.wanted.machine));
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
      this.light(this.place, this.viewport.arrange(isNew));
    }
  }
}
