import { instance } from "@viz-js/viz";
import { messageOf } from "../../../diagnostics/failure.js";

export type Layout = { readonly svg: string } | { readonly problem: string };

let graphviz = instance();

export async function layOut(dot: string): Promise<Layout> {
  try {
    return { svg: (await graphviz).renderString(dot, { format: "svg" }) };
  } catch (thrown) {
    graphviz = instance();
    return { problem: messageOf(thrown) };
  }
}
