import { error } from "../../diagnostics/diagnostic.js";
import { Failure, messageOf } from "../../diagnostics/failure.js";
import type { Machine } from "../../classic/model/machine.js";
import { banner } from "../printing/banner.js";

let graphviz: ReturnType<(typeof import("@viz-js/viz"))["instance"]> | undefined;

export async function drawSvg(
  machine: Pick<Machine, "span" | "fileName">,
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
