// SCXML's executable content, as a chart's statements.
import { type Sketch, blockOf } from "../sketch.js";
import type { DataModel } from "./data.js";
import { isInternalSend } from "./sends.js";
import type { Element } from "./xml.js";

/** An assignment, `++` or `--`, once strings are taken out. */
const CHANGES_DATA = /\+\+|--|(?<![=!<>])=(?![=>])|<<=|>>=/;

export class Content {
  constructor(
    private readonly sketch: Sketch,
    private readonly data: DataModel,
    private readonly events: ReadonlyMap<string, string>,
    /** Each `send` and `cancel` that a timer stands for. */
    private readonly timed: ReadonlySet<Element>,
    /** Some transition would take the error of an expression that throws. */
    private readonly hearsErrors: boolean,
  ) {}

  statementsOf(elements: readonly Element[]): string[] {
    return elements.flatMap((element) => this.statementOf(element) ?? []);
  }

  private statementOf(element: Element): string | undefined {
    const { name, attributes, span } = element;
    if (name === "assign") return this.data.assignment(element);
    if (name === "if") return this.branches(element);
    if (this.timed.has(element)) return undefined;
    const event =
      name === "raise" || isInternalSend(element)
        ? this.events.get(attributes.get("event")?.trim() ?? "")
        : undefined;
    if (event !== undefined) return `raise ${event}`;
    if (name === "raise") this.sketch.refuse(span, "A <raise> without a plain name for its event");
    else if (name === "send" || name === "cancel")
      this.sketch.refuse(span, `This <${name}>, which no state's timer can stand for,`);
    else if (name !== "log") this.sketch.refuse(span, `<${name}>`);
    else if (!this.canBeDropped(attributes.get("expr") ?? "0"))
      this.sketch.refuse(span, "A <log> whose expression may change data or throw", "Take it out.");
    return undefined;
  }

  private canBeDropped(logged: string): boolean {
    if (this.data.isHarmless(logged)) return true;
    return !this.hearsErrors && !CHANGES_DATA.test(logged.replace(/"[^"]*"|'[^']*'/g, ""));
  }

  private branches(first: Element): string {
    const branches = [{ head: first, body: [] as Element[] }];
    for (const child of first.children)
      if (child.name === "elseif" || child.name === "else")
        branches.push({ head: child, body: [] });
      else branches.at(-1)?.body.push(child);
    const texts = branches.map(({ head, body }) => {
      const condition = head.name === "else" ? undefined : this.data.condition(head);
      if (condition === undefined && (head.name !== "else" || head !== branches.at(-1)?.head))
        this.sketch.refuse(
          head.span,
          `This <${head.name}>, which has no cond and is not a last <else>,`,
        );
      return `${condition === undefined ? "" : `if (${condition}) `}${blockOf(this.statementsOf(body))}`;
    });
    return texts.join(" else ");
  }
}
