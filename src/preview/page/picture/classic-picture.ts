// A classic machine's diagram, which Graphviz draws.
import { diagramOf } from "../../../classic/diagrams/diagram.js";
import { printDot } from "../../../classic/diagrams/formats.js";
import type { Machine } from "../../../classic/model/machine.js";
import { lazily } from "../../../support/memoize.js";
import type { ClassicSession } from "../debugger/classic-session.js";
import { parseSvg } from "../dom.js";
import type { Layout } from "./graphviz.js";

const worker = lazily(() => new Worker("layout-worker.js"));

export class ClassicPicture {
  private readonly ids: ReadonlyMap<string | undefined, string>;

  private constructor(
    readonly svg: Element,
    machine: Machine,
  ) {
    this.ids = new Map(
      diagramOf(machine).clusters.flatMap(({ nodes }) =>
        nodes.map(({ key, id }) => [key, id] as const),
      ),
    );
    svg.classList.add("classic");
    // Graphviz's titles are ids, which would show as tooltips.
    for (const title of svg.querySelectorAll("title")) {
      title.parentElement?.setAttribute("data-name", title.textContent);
      title.remove();
    }
  }

  /** One at a time. */
  static async of(machine: Machine): Promise<ClassicPicture> {
    const layout = await new Promise<Layout>((resolve) => {
      worker().onmessage = ({ data }: MessageEvent<Layout>): void => resolve(data);
      worker().postMessage(printDot(machine));
    });
    if ("problem" in layout) throw new Error(layout.problem);
    return new ClassicPicture(parseSvg(layout.svg), machine);
  }

  light({ timeline }: ClassicSession): void {
    const [current, ...pushed] = (timeline.frame?.snapshot ?? "")
      .split("/")
      .map((key) => this.ids.get(key))
      .reverse();
    for (const part of this.svg.querySelectorAll<SVGElement>(".node, .edge")) {
      const { name = "" } = part.dataset;
      part.classList.toggle("current", name === current);
      part.classList.toggle("around", name !== current && pushed.includes(name));
      part.classList.toggle("open", name.startsWith(`${current ?? ""}->`));
    }
  }
}
