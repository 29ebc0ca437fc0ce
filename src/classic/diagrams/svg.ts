import { error } from "../../diagnostics/diagnostic.js";
import { Failure, messageOf } from "../../diagnostics/failure.js";
import type { Provenance } from "../../model/names.js";
import { banner } from "../../emit/printing/banner.js";

let graphviz: ReturnType<(typeof import("@viz-js/viz"))["instance"]> | undefined;

export async function drawSvg(
  machine: Pick<Provenance, "span" | "fileName">,
  dot: string,
): Promise<string> {
  graphviz ??= import("@viz-js/viz").then((viz) => viz.instance());
  try {
    const svg = (await graphviz).renderString(dot, { format: "svg" });
    // What comes before the picture names Graphviz's version.
    return `<!-- ${banner(machine)} -->\n${svg.slice(svg.indexOf("<svg"))}`;
  } catch (thrown) {
    graphviz = undefined;
    throw new Failure([
      error(
        "layout",
        machine.span,
        `Graphviz cannot draw this machine: ${messageOf(thrown)}`,
        "Use the format dot or mermaid for it.",
      ),
    ]);
  }
}
