// Which entry of a snapshot each timer goes on from, in a chart that may have been edited since:
// 1. the entry of the timer that was written with the same delay;
// 2. or else the entry at its position, unless another timer takes that, or the state now has fewer timers;
// 3. or else none, and it starts afresh.
// A snapshot from before output revision 4 does not say how its timers were written, so only 2 and 3 apply to it.
import type { Timer } from "../../model/chart.js";
import { statesWithRoot } from "../../model/structure.js";
import { timersOf, constantDelayOf } from "../../model/timers.js";
import { BOOL, INT, STRING } from "../../model/types.js";
import { escape } from "../../interpreter/text.js";
import type { Procedure, Statement, Term } from "../../program/program.js";
import {
  LONG,
  NOW,
  assign,
  at,
  call,
  choose,
  contains,
  count,
  declare,
  each,
  equal,
  forEach,
  get,
  give,
  int,
  joinText,
  listOf,
  literal,
  local,
  long,
  notEqual,
  operate,
  optionalOf,
  or,
  orElse,
  run,
  test,
  text,
  when,
  whenPresent,
  VOID,
} from "../../program/build.js";
import { type Lowering, procedure, runProcedure } from "../context.js";
import { indicesOf } from "../data.js";
import { longList, inSequence } from "../splitting.js";
import { keyOf } from "./tree.js";
import { savedEntry, delayKey, isSavedAsOver } from "./work-list.js";

/** A longer number is no time, and sums of shorter ones cannot overflow. */
const MOST_DIGITS = 17;
const UNKNOWN_DELAY = -1;
const HEADING = { name: "matchAllTimers" };

/** A timer's written delay as a snapshot has it: `after:30:s`. */
export function labelOf({ writtenAmount, unit }: Timer): string {
  return `after:${escape(writtenAmount)}:${unit}`;
}

/** The table of saved entries also holds the matches, under keys that have a blank and so are no snapshot's. */
function matchKey(key: Term): Term {
  return joinText(key, " was");
}

/** The key that a timer or a task has in the snapshot. */
export function savedKeyOf({ fields, work }: Lowering, item: Term): Term {
  const key = get(work.key, item);
  return orElse(operate("lookUp", optionalOf(STRING), get(fields.saved), matchKey(key)), key);
}

function savedTime(lowering: Lowering, name: Term): Term {
  const result = optionalOf(LONG);
  const reading = procedure(
    lowering,
    { name: "savedTime", parameters: { key: STRING }, result },
    ({ key }) => {
      const entry = local("entry", STRING);
      return [
        declare(entry, savedEntry(lowering, key)),
        when(test("greater", operate("length", INT, entry), int(MOST_DIGITS)), [
          give(literal(null, result)),
        ]),
        give(operate("readLong", result, entry)),
      ];
    },
  );
  return call(reading, name);
}

/** `delays` are those that are constant, for a snapshot that records none. */
function matchTimers(lowering: Lowering): Procedure {
  const [saved, setBack] = [get(lowering.fields.saved), get(lowering.fields.setBack)];
  const parameters = { prefix: STRING, labels: listOf(STRING), delays: listOf(LONG), time: LONG };
  const comment = "Finds each timer's entry by its written delay, or else by its position.";
  return procedure(
    lowering,
    { name: "matchTimers", comment, parameters },
    ({ prefix, labels, delays, time }) => {
      const [claimed, hasFewer] = [local("claimed", listOf(STRING)), local("hasFewer", BOOL)];
      const [own, inherited, key] = [
        local("own", STRING),
        local("inherited", STRING),
        local("key", STRING),
      ];
      const [delay, remaining] = [local("delay", LONG), local("remaining", LONG)];
      const positionAt = (index: Term): Term =>
        operate("toText", STRING, operate("plus", INT, index, int(1)));
      const entryAt = (name: Term): Term => savedEntry(lowering, joinText(prefix, name));
      return [
        declare(claimed, each("map", labels, "label", entryAt)),
        declare(hasFewer, notEqual(entryAt(positionAt(count(labels))), text(""))),
        forEach("index", indicesOf(count(labels)), (index) => [
          declare(own, positionAt(index)),
          declare(inherited, choose(or(hasFewer, contains(claimed, own)), text(""), own)),
          declare(
            key,
            joinText(
              prefix,
              choose(equal(at(claimed, index), text("")), inherited, at(claimed, index)),
            ),
          ),
          run(operate("store", VOID, saved, matchKey(joinText(prefix, own)), key)),
          declare(delay, orElse(savedTime(lowering, delayKey(key)), at(delays, index))),
          declare(remaining, operate("minus", LONG, orElse(savedTime(lowering, key), time), time)),
          when(test("atLeast", delay, long(0)), [
            assign(
              setBack,
              operate("max", LONG, setBack, operate("minus", LONG, remaining, delay)),
            ),
          ]),
        ]),
      ];
    },
  );
}

/** Runs before any timer is resumed, as one that is too far off moves them all. */
export function matchAllTimers(lowering: Lowering): readonly Statement[] {
  const time = local("time", LONG);
  const matches = statesWithRoot(lowering.chart).flatMap((state) => {
    const timers = timersOf(state);
    if (timers.length === 0) return [];
    return runProcedure(
      matchTimers(lowering),
      text(`${keyOf(state)}/`),
      longList(
        HEADING,
        listOf(STRING),
        timers.map((timer) => text(labelOf(timer))),
      ),
      longList(
        HEADING,
        listOf(LONG),
        timers.map((timer) => long(constantDelayOf(timer) ?? UNKNOWN_DELAY)),
      ),
      time,
    );
  });
  return [declare(time, NOW), ...inSequence(HEADING, matches)];
}

/** Gives a timer that has just been made the deadline of its entry, if it has one. */
export function resumeTimer(lowering: Lowering, subject: Term, now: Term): Statement {
  const { work, fields } = lowering;
  const resuming = procedure(
    lowering,
    { name: "resumeTimer", parameters: { timer: work.struct, time: LONG } },
    ({ timer, time }) => {
      const [key, least] = [local("key", STRING), local("least", LONG)];
      const [deadline, delay] = [get(work.deadline, timer), get(work.delay, timer)];
      return [
        declare(key, savedKeyOf(lowering, timer)),
        assign(get(work.isOver, timer), isSavedAsOver(lowering, key)),
        whenPresent("deadline", savedTime(lowering, key), (saved) => [
          assign(deadline, operate("minus", LONG, saved, get(fields.setBack))),
          declare(least, operate("max", LONG, delay, operate("minus", LONG, deadline, time))),
          assign(delay, orElse(savedTime(lowering, delayKey(key)), least)),
        ]),
      ];
    },
  );
  return runProcedure(resuming, subject, now);
}

/** Where a timer or a task stands among a snapshot's words, which is the order in which they started. A new one is last. */
export function rankInSnapshot(lowering: Lowering, subject: Term, allWords: Term): Term {
  const ranking = procedure(
    lowering,
    {
      name: "rankIn",
      parameters: { item: lowering.work.struct, words: listOf(STRING) },
      result: INT,
    },
    ({ item, words }) => {
      const [key, word] = [local("key", STRING), local("word", STRING)];
      return [
        declare(key, savedKeyOf(lowering, item)),
        declare(word, joinText(key, "=", savedEntry(lowering, key))),
        give(choose(contains(words, word), operate("indexOf", INT, words, word), count(words))),
      ];
    },
  );
  return call(ranking, subject, allWords);
}
