// An SCXML document's data, and the expressions over it.
import type { AnyNode } from "acorn";
import { Names } from "../names.js";
import type { Sketch } from "../sketch.js";
import { GIVEN_WHEN_DONE } from "./done-data.js";
import {
  type Script,
  type ScriptScope,
  type Translated,
  Untranslatable,
  parseScript,
} from "./script.js";
import type { Element } from "./xml.js";

const BLANKS = { boolean: false, number: 0, string: "" };

export class DataModel {
  /** The chart's names for the data that begins as undefined, with its element. */
  readonly unset = new Map<string, Element>();
  private readonly variables = new Map<string, Translated>();
  private readonly scope: ScriptScope;

  constructor(
    private readonly sketch: Sketch,
    private readonly script: Script,
    state: ScriptScope["state"],
  ) {
    this.scope = { data: (id) => this.variables.get(id), state };
  }

  /** `elements` are all of the document's. */
  declare(elements: readonly Element[]): void {
    const declared = elements.filter(({ name }) => name === "data");
    const names = new Names(
      declared.map(({ attributes }) => attributes.get("id") ?? ""),
      ["Bool", "Int", "Double", "String", "List"],
    );
    const firstValues = new Map<string, Translated>();
    const assignments = new Map(
      elements
        .filter(({ name }) => name === "assign")
        .reverse()
        .map((each) => [each.attributes.get("location")?.trim(), each]),
    );
    for (const element of declared) {
      const { attributes, children, span, text } = element;
      const [id = "", written = text.trim()] = [attributes.get("id"), attributes.get("expr")];
      if (
        !/^[\p{ID_Start}$][\p{ID_Continue}$]*$|^_(?!(event|name|sessionid|ioprocessors|x)$)\w*$/u.test(
          id,
        ) ||
        this.variables.has(id)
      )
        this.sketch.refuse(span, "Data without an id of its own", "Give it one.");
      else if (attributes.has("src") || children.length > 0)
        this.sketch.refuse(span, "Data from a file, or made of XML,");
      const name = names.of(id, "value");
      const first =
        written === ""
          ? undefined
          : this.translate(element, written, (node) =>
              this.script.value(node, {
                data: (other) => firstValues.get(other),
                state: () => undefined,
              }),
            );
      if (first) firstValues.set(id, first);
      else if (!attributes.has(GIVEN_WHEN_DONE)) this.unset.set(name, element);
      const value = first ?? this.script.literal(BLANKS[this.typeAssignedBy(assignments.get(id))]);
      this.variables.set(id, { text: name, type: value.type });
      const type = {
        boolean: "Bool",
        string: "String",
        number: this.script.usesDoubles ? "Double" : "Int",
      }[value.type];
      const comments = [
        ...(first || attributes.has(GIVEN_WHEN_DONE)
          ? []
          : ["The type is a guess. The original has no first value, and never reads this one."]),
        ...(type === "Int"
          ? ["Int is a guess. It stops at 32 bits, which the original's numbers do not."]
          : []),
      ];
      this.sketch.sections.data.push({
        text: `var ${name}: ${type} = ${value.text}`,
        span,
        comments,
      });
    }
  }

  /** Undefined where the element has none. */
  condition(element: Element): string | undefined {
    const written = element.attributes.get("cond");
    if (written === undefined) return undefined;
    return (
      this.translate(element, written, (node) => this.script.condition(node, this.scope))?.text ??
      "false"
    );
  }

  assignment(element: Element): string {
    const [location = "", written = element.text] = [
      element.attributes.get("location")?.trim(),
      element.attributes.get("expr"),
    ];
    const value = this.translate(element, written, (node) => {
      const [variable, assigned] = [
        this.variables.get(location),
        this.script.value(node, this.scope),
      ];
      if (!variable) throw new Untranslatable(`is assigned to ${location}, which is no id of data`);
      if (variable.type !== assigned.type)
        throw new Untranslatable(`is a ${assigned.type}, and ${location} a ${variable.type}`);
      return { ...assigned, text: `${variable.text} = ${assigned.text}` };
    });
    return value?.text ?? "";
  }

  /** Whether the expression is one that can neither throw nor change anything. */
  isHarmless(written: string): boolean {
    return this.tryValue(written) !== undefined;
  }

  private tryValue(written: string): Translated | undefined {
    const { needsDoubles } = this.script;
    try {
      return this.script.value(parseScript(written), this.scope);
    } catch (thrown) {
      if (thrown instanceof Untranslatable) return undefined;
      throw thrown;
    } finally {
      this.script.needsDoubles = needsDoubles;
    }
  }

  private typeAssignedBy(assignment: Element | undefined): Translated["type"] {
    return this.tryValue(assignment?.attributes.get("expr") ?? "0")?.type ?? "number";
  }

  private translate(
    { span }: Element,
    written: string,
    how: (node: AnyNode) => Translated,
  ): Translated | undefined {
    try {
      return how(parseScript(written));
    } catch (thrown) {
      if (!(thrown instanceof Untranslatable)) throw thrown;
      this.sketch.refuse(
        span,
        `The expression ${written.trim().slice(0, 60)}, which ${thrown.message},`,
      );
      return undefined;
    }
  }
}
