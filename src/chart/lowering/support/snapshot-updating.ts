// Gives `onSnapshot` each new snapshot, at a cost that goes by what has changed. The memory keeps the text of each
// long variable until that is assigned, and the checksum is put together from those of the snapshot's parts.
import { BOOL, INT, STRING } from "../../model/types.js";
import { CHECKSUM_BASE, CHECKSUM_MODULUS } from "../../interpreter/text.js";
import type { Operator, Procedure, Statement, Term } from "../../program/program.js";
import {
  LONG,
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
  equal,
  forEach,
  get,
  give,
  int,
  join,
  listOf,
  local,
  long,
  loop,
  notEqual,
  only,
  operate,
  run,
  runtime,
  test,
  text,
  when,
} from "../../program/build.js";
import { type Lowering, procedure, runProcedure } from "../context.js";
import { indicesOf } from "../data.js";
import {
  partsOfSnapshot,
  checksumOf,
  withChecksum,
  isUnwritten,
  writeVariable,
  snapshot,
} from "../snapshot-writing.js";
import { inSequence } from "../splitting.js";

const WANTS_SNAPSHOTS = runtime("wantsSnapshots", BOOL);
const BLANK = " ".charCodeAt(0);
/** A factor is split here, so that no product is too large for JavaScript's numbers. */
const HALF = 2 ** 15;

const calculate = (operator: Operator, a: Term, b: Term | number): Term =>
  operate(operator, LONG, a, typeof b === "number" ? long(b) : b);
const reduced = (value: Term): Term => calculate("modulo", value, CHECKSUM_MODULUS);

function multiplyChecksums(lowering: Lowering, left: Term, right: Term): Term {
  const multiplying = procedure(
    lowering,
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
function shiftChecksum(lowering: Lowering): Procedure {
  const comment = "What a text adds to the checksum when this many characters follow it.";
  return procedure(
    lowering,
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
          when(equal(calculate("modulo", rest, 2), long(1)), [
            assign(shifted, multiplyChecksums(lowering, shifted, power)),
          ]),
          assign(power, multiplyChecksums(lowering, power, power)),
          assign(rest, calculate("quotient", rest, 2)),
        ]),
        give(shifted),
      ];
    },
  );
}

function rewriteSnapshot(lowering: Lowering): Procedure {
  const { settled, lastParts, lastChecksums } = lowering.fields;
  const [known, checksums] = [get(lastParts), get(lastChecksums)];
  const comment = "As `snapshot`, but it works out the checksums of the changed parts alone.";
  return procedure(lowering, { name: "rewriteSnapshot", comment, result: STRING }, () => {
    const [parts, sum] = [local("parts", listOf(STRING)), local("sum", LONG)];
    const [indices, shifted] = [indicesOf(count(parts)), local("shifted", LONG)];
    const isKnown = (index: Term): Term =>
      and(test("less", index, count(known)), equal(at(known, index), at(parts, index)));
    return [
      declare(parts, partsOfSnapshot(lowering, get(settled))),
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
            call(shiftChecksum(lowering), sum, operate("length", INT, at(parts, index))),
          ),
          assign(sum, reduced(calculate("plus", shifted, at(checksums, index)))),
        ]),
      ]),
      give(withChecksum(join(parts, " "), sum)),
    ];
  });
}

/** Runs before the memory is copied, since other threads may read the settled one. */
export function writeChangedVariables(lowering: Lowering): readonly Statement[] {
  const { memory, current } = lowering;
  const writes = [...memory.entries].map(([variable, field]) =>
    when(isUnwritten(get(field, current)), [
      assign(get(field, current), writeVariable(lowering, variable, current)),
    ]),
  );
  return only(
    writes.length > 0,
    when(WANTS_SNAPSHOTS, inSequence({ name: "writeChanged" }, writes)),
  );
}

/** `previous` is the memory that was settled before this one. */
export function giveNewSnapshot(lowering: Lowering, previous: Term): Statement {
  const { memory, fields } = lowering;
  const last = get(fields.lastSnapshot);
  const giving = procedure(
    lowering,
    { name: "giveNewSnapshot", parameters: { before: memory.struct } },
    ({ before }) => {
      const old = local("old", STRING);
      return [
        declare(old, choose(isUnwritten(last), call(snapshot(lowering), before), last)),
        assign(
          last,
          memory.entries.size > 0
            ? call(rewriteSnapshot(lowering))
            : call(snapshot(lowering), get(fields.settled)),
        ),
        when(notEqual(last, old), [run(runtime("giveSnapshot", VOID, last))]),
      ];
    },
  );
  return when(WANTS_SNAPSHOTS, [runProcedure(giving, previous)], [assign(last, text(""))]);
}
