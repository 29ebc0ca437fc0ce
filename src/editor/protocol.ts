/** Whip's own request. It takes a `textDocument`, and gives a `Diagram`. */
export const DIAGRAM_REQUEST = "whip/diagram";

/** Graphviz's source, or why there is none. */
export type Diagram = { readonly dot: string } | { readonly problem: string };
