// Gives `onSnapshot` each new snapshot, at a cost that goes by what has changed. The memory keeps the text of each
// long variable until that changes, and the checksum is put together from those of the snapshot's parts.
import { CHECKSUM_BASE, CHECKSUM_MODULUS } from "../../interpreter/text.js";
import { BOOL, INT, LONG, STRING } from "../../model/types.js";
import {
  VOID,
  and,
  assign,
  at,
  call,
  choose,
  count,
  declare,
  declareMutable,
  each,
  forEach,
  get,
  give,
  indicesOf,
  int,
  is,
  isNot,
  join,
  listOf,
  local,
  long,
  loop,
  operate,
  run,
  runProcedure,
  runtime,
  test,
  text,
  when,
} from "../../program/build.js";
import type { Operator, Procedure, Statement, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import type { Support } from "./context.js";
import { checksumOf, snapshot, withChecksum } from "./snapshot-text.js";

export const WANTS_SNAPSHOTS = runtime("wantsSnapshots", BOOL);
const BLANK = " ".charCodeAt(0);
/** A factor is split here, so that no product is too large for JavaScript's numbers. */
const HALF = 2 ** 15;

const calculate = (operator: Operator, a: Term, b: Term | number): Term =>
  operate(operator, LONG, a, typeof b === "number" ? long(b) : b);
const reduced = (value: Term): Term => calculate("modulo", value, CHECKSUM_MODULUS);

function multiplyChecksums(support: Support, left: Term, right: Term): Term {
  const multiplying = procedure(
    support,
    { name: "multiplyChecksums", parameters: { a: LONG, b: LONG }, result: LONG },
    ({ a, b }) => {
      const [high, low] = [local("high", LONG), local("low", LONG)];
      return [
        declare(high, reduced(calculate("times", a, calculate("quotient", b, HALF)))),
        declare(low, calculate("times", a, calculate("modulo", b, HALF))),
        give(reduced(calculate("plus", calculate("times", high, HALF), low))),
      ];
    },
  );
  return call(multiplying, left, right);
}

/** The checksum is a polynomial in the base, so each character that follows a text multiplies its share by that. */
function shiftChecksum(support: Support): Procedure {
  const comment = "What a text adds to the checksum when this many characters follow it.";
  return procedure(
    support,
    { name: "shiftChecksum", comment, parameters: { sum: LONG, places: INT }, result: LONG },
    ({ sum, places }) => {
      const [shifted, power, rest] = [
        local("shifted", LONG),
        local("power", LONG),
        local("rest", LONG),
      ];
      return [
        declareMutable(shifted, sum),
        declareMutable(power, operate("toLong", LONG, int(CHECKSUM_BASE))),
        declareMutable(rest, operate("toLong", LONG, places)),
        loop(test("greater", rest, long(0)), [
          when(is(calculate("modulo", rest, 2), long(1)), [
            assign(shifted, multiplyChecksums(support, shifted, power)),
          ]),
          assign(power, multiplyChecksums(support, power, power)),
          assign(rest, calculate("quotient", rest, 2)),
        ]),
        give(shifted),
      ];
    },
  );
}

function rewriteSnapshot(support: Support): Procedure {
  const { lastParts, lastChecksums } = support.fields;
  const [known, checksums] = [get(lastParts), get(lastChecksums)];
  const comment = "As `snapshot`, but it works out the checksums of the changed parts alone.";
  return procedure(support, { name: "rewriteSnapshot", comment, result: STRING }, () => {
    const [parts, sum] = [local("parts", listOf(STRING)), local("sum", LONG)];
    const [indices, shifted] = [indicesOf(count(parts)), local("shifted", LONG)];
    const isKnown = (index: Term): Term =>
      and(test("less", index, count(known)), is(at(known, index), at(parts, index)));
    return [
      declare(parts, call(support.hooks.snapshotParts)),
      assign(
        checksums,
        each("map", indices, "index", (index) =>
          choose(isKnown(index), at(checksums, index), checksumOf(at(parts, index))),
        ),
      ),
      assign(known, parts),
      declareMutable(sum, at(checksums, int(0))),
      forEach("index", indices, (index) => [
        when(test("greater", index, int(0)), [
          assign(sum, reduced(calculate("plus", calculate("times", sum, CHECKSUM_BASE), BLANK))),
          declare(
            shifted,
            call(shiftChecksum(support), sum, operate("length", INT, at(parts, index))),
          ),
          assign(sum, reduced(calculate("plus", shifted, at(checksums, index)))),
        ]),
      ]),
      give(withChecksum(join(parts, " "), sum)),
    ];
  });
}

/** Runs before the memory is copied, so that the new snapshot has one to be compared with. */
export function keepOldSnapshot(support: Support): Statement {
  const last = get(support.fields.lastSnapshot);
  return when(and(WANTS_SNAPSHOTS, is(last, text(""))), [assign(last, call(snapshot(support)))]);
}

export function giveNewSnapshot(support: Support): Statement {
  const last = get(support.fields.lastSnapshot);
  const giving = procedure(support, { name: "giveNewSnapshot" }, () => {
    const old = local("old", STRING);
    return [
      declare(old, last),
      assign(
        last,
        call(support.features.longValues ? rewriteSnapshot(support) : snapshot(support)),
      ),
      when(isNot(last, old), [run(runtime("giveSnapshot", VOID, last))]),
    ];
  });
  return when(WANTS_SNAPSHOTS, [runProcedure(giving)], [assign(last, text(""))]);
}
