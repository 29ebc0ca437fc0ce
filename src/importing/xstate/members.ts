// XState's named guards, actions, actors and delays, which become methods of the host.
import type { HostMember } from "../../chart/model/chart.js";
import { type Names, camelCased } from "../names.js";
import type { Sketch } from "../sketch.js";
import { type Json, itemsOf, textIn } from "./json.js";
import type { Values } from "./values.js";

export class Members {
  private readonly declared = new Set<string>();

  constructor(
    private readonly sketch: Sketch,
    private readonly names: Names,
    private readonly values: Values,
  ) {}

  guard(json: Json | undefined): string | undefined {
    return json && this.named("query", json, "Bool");
  }

  actions(json: Json | undefined): string[] {
    return itemsOf(json).map((each) => this.named("action", each));
  }

  /** The call, and the task's name. */
  task(invoke: Json): readonly [call: string, name: string] {
    const call = this.call("task", textIn(invoke, "src"), invoke, invoke.fields?.get("input"));
    return [call, call.slice(0, call.indexOf("("))];
  }

  /** In milliseconds. */
  delay(name: string, json: Json): string {
    return this.call("query", name, json, undefined, "Int");
  }

  private named(kind: HostMember["kind"], json: Json, result?: string): string {
    for (const [key, { span }] of json.fields ?? [])
      if (key !== "type" && key !== "params")
        this.sketch.refuse(span, `The key ${key} of a guard or an action`);
    return this.call(
      kind,
      textIn(json) ?? textIn(json, "type"),
      json,
      json.fields?.get("params"),
      result,
    );
  }

  /** One that is given other kinds of parameters elsewhere becomes a second method. */
  private call(
    kind: HostMember["kind"],
    written: string | undefined,
    { span }: Json,
    given?: Json,
    result?: string,
  ): string {
    if (written === undefined) this.sketch.refuse(span, `This ${kind}, which has no name,`);
    else if (written.startsWith("xstate.")) this.sketch.refuse(span, `The built-in ${written}`);
    const fields = given && (given.fields ?? new Map([["value", given]]));
    const [parameters, args] = this.values.fieldsOf({ span, fields });
    const signature = `(${parameters})${result === undefined ? "" : `: ${result}`}`;
    // With a state's name, a task's `.done` could mean either.
    const isStateName =
      kind === "task" &&
      this.sketch.states.some((state) => state.name === camelCased(written ?? ""));
    const name = this.names.of(
      `${written ?? ""}${isStateName ? " task" : ""}`,
      kind,
      `${kind} ${written ?? ""} ${signature}`,
    );
    const comments = parameters === "" ? [] : ["The types of its parameters are guesses."];
    if (!this.declared.has(name))
      this.sketch.sections.members.push({ text: `${kind} ${name}${signature}`, span, comments });
    this.declared.add(name);
    return `${name}(${args})`;
  }
}
