// Which entry of a snapshot each timer goes on from, in a chart that may have been edited since:
// 1. the entry of the timer that was written with the same delay;
// 2. or else the entry at its position, unless another timer takes that, or the state now has fewer timers;
// 3. or else none, and it starts afresh.
// A snapshot from before output revision 4 does not say how its timers were written, so only 2 and 3 apply to it.
import { escape } from "../../interpreter/text.js";
import type { Timer } from "../../model/chart.js";
import { BOOL, INT, LONG, STRING } from "../../model/types.js";
import {
  VOID,
  assign,
  at,
  call,
  choose,
  contains,
  count,
  declare,
  each,
  forEach,
  get,
  give,
  indicesOf,
  int,
  is,
  isNot,
  joinText,
  listOf,
  literal,
  local,
  long,
  operate,
  optionalOf,
  or,
  orElse,
  run,
  runProcedure,
  test,
  text,
  when,
  whenPresent,
} from "../../program/build.js";
import type { Procedure, Statement, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import type { Support } from "./context.js";
import { savedEntry } from "./saved-values.js";
import { nameOfNode } from "./tree.js";
import { delayKey, isSavedAsOver } from "./work-list.js";

/** A longer number is no time, and sums of shorter ones cannot overflow. */
const MOST_DIGITS = 17;
export const UNKNOWN_DELAY = -1;
/** A timer's written delay as a snapshot has it: `after:30:s`. */
export function labelOf({ writtenAmount, unit }: Timer): string {
  return `after:${escape(writtenAmount)}:${unit}`;
}

/** The table of saved entries also holds the matches, under keys that have a blank and so are no snapshot's. */
function matchKey(key: Term): Term {
  return joinText(key, " was");
}

/** The key that a timer or a task has in the snapshot. */
function savedKeyOf({ fields, work }: Support, item: Term): Term {
  const key = get(work.key, item);
  return orElse(operate("lookUp", optionalOf(STRING), get(fields.saved), matchKey(key)), key);
}

export function savedTime(support: Support, name: Term): Term {
  const result = optionalOf(LONG);
  const reading = procedure(
    support,
    { name: "savedTime", parameters: { key: STRING }, result },
    ({ key }) => {
      const entry = local("entry", STRING);
      return [
        declare(entry, savedEntry(support, key)),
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
export function matchTimers(support: Support): Procedure {
  const [saved, setBack] = [get(support.fields.saved), get(support.fields.setBack)];
  const parameters = { state: INT, labels: listOf(STRING), delays: listOf(LONG), time: LONG };
  const comment = "Finds each timer's entry by its written delay, or else by its position.";
  return procedure(
    support,
    { name: "matchTimers", comment, parameters },
    ({ state, labels, delays, time }) => {
      const prefix = local("prefix", STRING);
      const [claimed, hasFewer] = [local("claimed", listOf(STRING)), local("hasFewer", BOOL)];
      const [own, inherited, key] = [
        local("own", STRING),
        local("inherited", STRING),
        local("key", STRING),
      ];
      const [delay, remaining] = [local("delay", LONG), local("remaining", LONG)];
      const positionAt = (index: Term): Term =>
        operate("toText", STRING, operate("plus", INT, index, int(1)));
      const entryAt = (name: Term): Term => savedEntry(support, joinText(prefix, name));
      return [
        declare(prefix, joinText(nameOfNode(support, state), "/")),
        declare(claimed, each("map", labels, "label", entryAt)),
        declare(hasFewer, isNot(entryAt(positionAt(count(labels))), text(""))),
        forEach("index", indicesOf(count(labels)), (index) => [
          declare(own, positionAt(index)),
          declare(inherited, choose(or(hasFewer, contains(claimed, own)), text(""), own)),
          declare(
            key,
            joinText(
              prefix,
              choose(is(at(claimed, index), text("")), inherited, at(claimed, index)),
            ),
          ),
          run(operate("store", VOID, saved, matchKey(joinText(prefix, own)), key)),
          declare(delay, orElse(savedTime(support, delayKey(key)), at(delays, index))),
          declare(remaining, operate("minus", LONG, orElse(savedTime(support, key), time), time)),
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

/** Gives a timer that has just been made the deadline of its entry, if it has one. */
export function resumeTimer(support: Support, subject: Term, now: Term): Statement {
  const { work, fields } = support;
  const resuming = procedure(
    support,
    { name: "resumeTimer", parameters: { timer: work.struct, time: LONG } },
    ({ timer, time }) => {
      const [key, least] = [local("key", STRING), local("least", LONG)];
      const [deadline, delay] = [get(work.deadline, timer), get(work.delay, timer)];
      return [
        declare(key, savedKeyOf(support, timer)),
        assign(get(work.isOver, timer), isSavedAsOver(support, key)),
        whenPresent("deadline", savedTime(support, key), (saved) => [
          assign(deadline, operate("minus", LONG, saved, get(fields.setBack))),
          declare(least, operate("max", LONG, delay, operate("minus", LONG, deadline, time))),
          assign(delay, orElse(savedTime(support, delayKey(key)), least)),
        ]),
      ];
    },
  );
  return runProcedure(resuming, subject, now);
}

/** Where a timer or a task stands among a snapshot's words, which is the order in which they started. A new one is last. */
export function rankInSnapshot(support: Support, subject: Term, allWords: Term): Term {
  const ranking = procedure(
    support,
    {
      name: "rankIn",
      parameters: { item: support.work.struct, words: listOf(STRING) },
      result: INT,
    },
    ({ item, words }) => {
      const [key, word] = [local("key", STRING), local("word", STRING)];
      return [
        declare(key, savedKeyOf(support, item)),
        declare(word, joinText(key, "=", savedEntry(support, key))),
        give(choose(contains(words, word), operate("indexOf", INT, words, word), count(words))),
      ];
    },
  );
  return call(ranking, subject, allWords);
}
