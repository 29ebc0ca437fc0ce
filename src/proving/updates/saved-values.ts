// What a restore makes of a value that an earlier version saved under another type.
import { goingBy, predecessorAmong } from "../../chart/model/former-names.js";
import { type DataType, unwrapped, widensTo } from "../../chart/model/types.js";
import { countOf } from "../data/operators.js";
import { shapeOf } from "../data/places.js";
import { type Datum, anyValue, fieldOf, freshTerm, isArray, isVague } from "../data/values.js";

/** Undefined where the value does not fit. A vague value that may fit is taken to. */
export function restoredValue(value: Datum, before: DataType, after: DataType): Datum | undefined {
  if (isVague(value) && shapeOf(before, true) === shapeOf(after, true)) return value;
  if (value === null) return after.kind === "optional" ? null : undefined;
  const [from, to] = [unwrapped(before), unwrapped(after)];
  const widens = widensTo(from, to);
  if (isVague(value) && value.kind === "any") {
    const isSame = widens || shapeOf(from, true) === shapeOf(to, true);
    const mayBeNil = value.mayBeNil && before.kind === "optional" && after.kind === "optional";
    return anyValue(isSame ? value.term : freshTerm(), mayBeNil);
  }
  if (from.kind === "enum" && to.kind === "enum") return goingBy(to.values, value as string)?.name;
  if (from.kind === "list" && to.kind === "list")
    return isArray(value)
      ? allOrNone(value.map((item) => restoredValue(item, from.of, to.of)))
      : { kind: "list", count: countOf(value), term: freshTerm() };
  if (from.kind === "record" && to.kind === "record")
    return allOrNone(
      to.fields.map((field) => {
        const earlier = predecessorAmong(from.fields, field);
        if (earlier)
          return restoredValue(
            fieldOf(value, from.fields.indexOf(earlier)),
            earlier.type,
            field.type,
          );
        return field.type.kind === "optional" ? null : undefined;
      }),
    );
  return widens || from.kind === to.kind ? value : undefined;
}

function allOrNone(values: readonly (Datum | undefined)[]): readonly Datum[] | undefined {
  return values.every((value) => value !== undefined) ? values : undefined;
}
