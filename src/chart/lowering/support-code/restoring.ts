// `restore`: checks a snapshot, has the chart load it, and then goes on with its timers and fails or repeats its tasks.
import { BOOL, INT, LONG, STRING } from "../../model/types.js";
import {
  FALSE,
  IS_STOPPED,
  NOW,
  STRINGS,
  TRUE,
  VOID,
  assign,
  at,
  call,
  contains,
  count,
  declare,
  each,
  forEach,
  get,
  give,
  int,
  is,
  isNot,
  joinText,
  literal,
  local,
  not,
  only,
  operate,
  or,
  run,
  runProcedure,
  split,
  test,
  text,
  toOptional,
  when,
  whenPresent,
} from "../../program/build.js";
import type { Procedure, Statement, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import { type Support, canResume, inTree, isFinished } from "./context.js";
import { renamedWords } from "./renaming.js";
import { isSaved, whyNoFit } from "./saved-values.js";
import { commit, settle } from "./settling.js";
import { RESUME_MARK, SNAPSHOT_VERSION, checksumOf } from "./snapshot-text.js";
import { rankInSnapshot, savedTime } from "./timer-matching.js";
import { expire } from "./work-ending.js";
import { startEntered } from "./work-list.js";

const LONGEST_SNAPSHOT = 10_000_000;

function storeEntries({ fields }: Support, words: Term): Statement[] {
  const parts = local("parts", STRINGS);
  return [
    forEach("word", words, (word) => [
      declare(parts, split(word, "=")),
      when(is(count(parts), int(2)), [
        run(operate("store", VOID, get(fields.saved), at(parts, int(0)), at(parts, int(1)))),
      ]),
    ]),
    assign(get(fields.misfit), text("")),
  ];
}

/** A repeatable task has a `begin` by now, which starts it again. */
function endInterrupted(support: Support, tasks: Term): Statement[] {
  const { begin } = support.work;
  if (!support.features.repeating)
    return [forEach("task", tasks, (task) => [expire(support, task)])];
  return [
    forEach("task", tasks, (task) => [
      when(test("isNil", get(begin, task)), [expire(support, task)]),
    ]),
    forEach("task", tasks, (task) => [run(operate("runIfPresent", VOID, get(begin, task)))]),
  ];
}

/** The deadlines of a resumed snapshot are as far off now as they were at its own time. */
function noteResuming(support: Support): Statement[] {
  const { features, fields } = support;
  const [isResumed, mark] = [get(fields.isResumed), text(RESUME_MARK)];
  const moveDeadlines = (): Statement =>
    whenPresent("moment", savedTime(support, mark), (moment) => [
      assign(get(fields.setBack), operate("minus", LONG, moment, NOW)),
    ]);
  return [
    assign(isResumed, call(isSaved(support), mark)),
    ...(features.timers ? [moveDeadlines()] : []),
  ];
}

function forgetEntries({ features, fields }: Support): readonly Statement[] {
  return only(features.entries, assign(get(fields.saved), literal(null, fields.saved.type)));
}

function refusal(support: Support): Procedure {
  const signature = { name: "refuseSnapshot", parameters: { why: STRING }, result: BOOL };
  return procedure(support, signature, ({ why }) => [
    ...forgetEntries(support),
    assign(get(support.fields.problem), toOptional(why)),
    give(FALSE),
  ]);
}

export function restore(support: Support): Procedure {
  const { fields, features, work, hooks } = support;
  return procedure(
    support,
    { name: "restore", parameters: { text: STRING }, result: BOOL },
    ({ text: saved }) => {
      const [halves, words] = [local("halves", STRINGS), local("words", STRINGS)];
      const [all, interrupted] = [get(fields.work), local("interrupted", fields.work.type)];
      const [body, word] = [at(halves, int(0)), (index: number): Term => at(words, int(index))];
      const isResumed = get(fields.isResumed);
      const refuse = (problem: Term): Statement => give(call(refusal(support), problem));
      const refuseIf = (problem: string, ...conditions: readonly Term[]): Statement =>
        when(or(...conditions), [refuse(text(problem))]);
      const isOfChart = or(
        is(word(1), inTree(support, "chart")),
        ...only(features.renaming, contains(inTree(support, "formerCharts"), word(1))),
      );
      const resumeWork = (): Statement[] => [
        features.finishing
          ? when(not(isFinished(support)), [runProcedure(startEntered(support))])
          : runProcedure(startEntered(support)),
        ...only(
          features.tasks,
          declare(
            interrupted,
            each("filter", all, "item", (item) => not(get(work.isTimer, item))),
          ),
        ),
        ...only(
          features.timers,
          assign(
            all,
            each("sortedBy", all, "item", (item) => rankInSnapshot(support, item, words)),
          ),
        ),
      ];
      return [
        refuseIf("The chart has already started or stopped.", get(fields.hasStarted), IS_STOPPED),
        refuseIf("There is no snapshot.", is(saved, text(""))),
        refuseIf(
          "The snapshot is too long.",
          test("greater", operate("length", INT, saved), int(LONGEST_SNAPSHOT)),
        ),
        declare(halves, split(saved, "#")),
        refuseIf(
          "The snapshot is cut short or damaged.",
          isNot(count(halves), int(2)),
          isNot(at(halves, int(1)), operate("toText", STRING, checksumOf(body))),
        ),
        declare(words, renamedWords(support, split(body, " "))),
        when(or(test("less", count(words), int(3)), isNot(word(0), text(SNAPSHOT_VERSION))), [
          refuse(text(`The text is no snapshot of the format ${SNAPSHOT_VERSION}.`)),
        ]),
        when(not(isOfChart), [
          refuse(joinText("The snapshot is of another chart, ", word(1), ".")),
        ]),
        ...(features.entries ? storeEntries(support, words) : []),
        when(not(call(hooks.load, word(2))), [refuse(whyNoFit(support, word(2)))]),
        assign(get(fields.problem), literal(null, fields.problem.type)),
        ...(canResume(support) ? noteResuming(support) : []),
        ...(features.work ? resumeWork() : []),
        ...forgetEntries(support),
        assign(get(fields.hasStarted), TRUE),
        canResume(support) && settle(support) !== commit(support)
          ? when(isResumed, [runProcedure(commit(support))], [runProcedure(settle(support))])
          : runProcedure(settle(support)),
        ...(features.tasks ? endInterrupted(support, interrupted) : []),
        ...only(canResume(support), assign(isResumed, FALSE)),
        give(TRUE),
      ];
    },
  );
}
