// A chart's variables: packed in a situation, and unpacked while a step runs.
import type { Variable } from "../../chart/model/chart.js";
import type { DataType } from "../../chart/model/types.js";
import { SearchLimit, WORK } from "../budget.js";
import { type Picker, narrow, reduce } from "../data/classes.js";
import type { Need } from "../data/need.js";
import { hasManyValues, places } from "../data/places.js";
import { type Datum, keyOf, withTerm } from "../data/values.js";
import { type Slot, type SlotMaker, bitsFor, read, write } from "./layout.js";
import type { Setting } from "./setting.js";

const MOST_VALUES = 2 ** 20;
/** In characters, of all the values of one variable. */
const MOST_TEXT = 2 ** 23;

function mostValuesOf(type: DataType): number {
  if (type.kind === "Bool") return 2;
  if (type.kind === "enum") return type.values.length;
  return type.kind === "optional" ? Math.min(mostValuesOf(type.of) + 1, MOST_VALUES) : MOST_VALUES;
}

export class PackedVariable {
  readonly need: Need | undefined;
  readonly slot: Slot;
  /** What a vague value is called while the step has not changed it. */
  term: string;
  /** The slot holds the Int itself. Any other holds a position in `values`. */
  private readonly isPlainInt: boolean;
  private readonly isClassed: boolean;
  /** Its slot has room for each real value, and for no vague one. */
  private readonly hasFewValues: boolean;
  private readonly isKeptWhole: boolean;
  private readonly picker: Picker;
  private readonly values: Datum[] = [];
  private readonly positions = new Map<Datum, number>();
  private textSize = 0;
  /** May say more than the slot does. */
  private unpacked: Datum | undefined;

  constructor(
    readonly variable: Variable,
    slots: SlotMaker,
    { needs, choices, sampling, keepsAll = false }: Setting,
  ) {
    const { name, type } = variable;
    this.term = name;
    this.need = needs.at(places.variable(variable));
    this.isClassed = !sampling && needs.isClassed(variable);
    this.hasFewValues = !hasManyValues(type);
    this.isKeptWhole = sampling !== undefined && keepsAll;
    const isKept = this.need !== undefined || this.isKeptWhole;
    this.isPlainInt = isKept && type.kind === "Int" && !this.isClassed;
    this.slot = slots.make(this.isPlainInt ? 32 : isKept ? bitsFor(mostValuesOf(type)) : 0);
    this.picker = { choices, isGuess: true };
  }

  /** As the situation has it. */
  packedIn(words: Int32Array): Datum {
    const bits = read(words, this.slot);
    return this.isPlainInt ? bits | 0 : (this.values[bits] ?? null);
  }

  get(words: Int32Array): Datum {
    if (this.unpacked === undefined) this.unpacked = withTerm(this.packedIn(words), this.term);
    return this.unpacked;
  }

  set(words: Int32Array, given: Datum): void {
    const { variable, need, isClassed } = this;
    const value = (this.unpacked =
      isClassed || this.hasFewValues ? narrow(given, variable.type, need, this.picker) : given);
    write(
      words,
      this.slot,
      this.isPlainInt ? this.requireNumber(value) : this.positionOf(this.reduced(value)),
    );
  }

  /** Goes by the situation's bits again. */
  forget(term = this.variable.name): void {
    this.unpacked = undefined;
    this.term = term;
  }

  reduced(value: Datum): Datum {
    return this.isKeptWhole ? value : reduce(value, this.variable.type, this.need, this.isClassed);
  }

  private requireNumber(value: Datum): number {
    if (typeof value === "number") return value;
    throw new SearchLimit(`it lost track of ${this.variable.name}`);
  }

  private positionOf(value: Datum): number {
    const key = typeof value === "boolean" || value === null ? value : keyOf(value);
    this.picker.choices.budget.spend(WORK.value + String(key).length / WORK.lettersInAUnit);
    const known = this.positions.get(key);
    if (known !== undefined) return known;
    this.textSize += String(key).length;
    if (this.values.length === MOST_VALUES || this.textSize > MOST_TEXT)
      throw new SearchLimit(`${this.variable.name} takes ever more values`);
    this.positions.set(key, this.values.length);
    return this.values.push(value) - 1;
  }
}
