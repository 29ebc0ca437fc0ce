import type { Local } from "../program/program.js";
import type { Datum } from "./operators.js";

/** The values of the locals in one call. The arguments come first. */
export type Frame = Datum[];

/** Where each local of a procedure or a lambda lies in its frame. */
export class Locals {
  /** The slots that a lambda fills from the frame around it. */
  readonly captures: { readonly from: number; readonly to: number }[] = [];
  private readonly slots: Map<Local, number>;

  constructor(
    parameters: readonly Local[],
    private readonly outer?: Locals,
  ) {
    this.slots = new Map(parameters.map((parameter, index) => [parameter, index]));
  }

  slotOf(local: Local): number {
    const known = this.slots.get(local);
    if (known !== undefined) return known;
    const slot = this.slots.size;
    this.slots.set(local, slot);
    if (this.outer?.has(local)) this.captures.push({ from: this.outer.slotOf(local), to: slot });
    return slot;
  }

  private has(local: Local): boolean {
    return this.slots.has(local) || this.outer?.has(local) === true;
  }
}
