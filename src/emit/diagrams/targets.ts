import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Provenance } from "../../model/names.js";
import { baseName } from "../naming/names.js";
import type { Target } from "../target.js";

export interface DiagramPrinters<Subject> {
  readonly dot: (subject: Subject) => string;
  readonly svg: (subject: Subject) => Promise<string>;
  readonly mermaid: (subject: Subject) => string;
  readonly asciiDoc: (subject: Subject) => string;
  readonly checkDrawable: (subject: Subject) => Diagnostic[];
}

export type DiagramFormat = "dotgraph" | "dot" | "mermaid" | "asciidoctor" | "svg";

/** Every diagram format, for charts or for classic machines. */
export function diagramTargets<Subject extends Provenance>({
  dot,
  svg,
  mermaid,
  asciiDoc,
  checkDrawable,
}: DiagramPrinters<Subject>): Record<DiagramFormat, Target<Subject>> {
  const oneFile = (
    path: (subject: Subject) => string,
    print: (subject: Subject) => string | Promise<string>,
  ): Target<Subject> => ({
    render: async (subject) => [{ path: path(subject), content: await print(subject) }],
  });
  return {
    dotgraph: oneFile((subject) => `${baseName(subject)}.dot`, dot),
    dot: oneFile(({ name }) => `${name}.dot`, dot),
    mermaid: oneFile(({ name }) => `${name}.mmd`, mermaid),
    asciidoctor: oneFile(({ name }) => `${name}.adoc`, asciiDoc),
    svg: {
      ...oneFile(({ name }) => `${name}.svg`, svg),
      check: checkDrawable,
    },
  };
}
