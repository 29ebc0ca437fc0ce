import { type Value, describeValue } from "../../classic/program/interpreter/values.js";
import type { Inferred } from "../../classic/model/impl.js";
import type { Machine } from "../../classic/model/machine.js";
import { readValue } from "../../classic/sm/values.js";
import { element } from "./dom.js";

interface Field extends Inferred {
  readonly id: string;
  readonly name: string;
  readonly value: Value;
  readonly set: (value: Value) => void;
}

function control(machine: Machine, { id, type, optional, value, set }: Field): HTMLElement {
  if (type?.kind === "Bool" && !optional) {
    const box = element("input", {
      id,
      type: "checkbox",
      checked: value === true,
      onchange: () => set(box.checked),
    });
    return box;
  }
  const values =
    type?.kind === "enum"
      ? machine.enums
          .find(({ name }) => name === type.name)
          ?.values.map(({ name }) => `${type.name}.${name}`)
      : undefined;
  if (values?.length) {
    const options = [...(optional ? ["nil"] : []), ...values].map((text) =>
      element("option", { selected: text === describeValue(value) }, text),
    );
    const select = element(
      "select",
      { id, onchange: () => set(readValue(select.value)) },
      ...options,
    );
    return select;
  }
  const input = element("input", {
    id,
    value: typeof value === "string" ? value : describeValue(value),
    autocomplete: "off",
    spellcheck: false,
    oninput: () =>
      set(type?.kind === "String" && !optional ? input.value : readValue(input.value, type)),
  });
  return input;
}

/** A labelled control for an event's argument or a guard's answer. */
export function field(machine: Machine, description: Field): HTMLElement {
  return element("label", {}, description.name, control(machine, description));
}
