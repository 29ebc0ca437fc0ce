// The support code, for charts with some set of features.
import { memoize } from "../../../support/memoize.js";
import { BOOL, DOUBLE, INT, LONG, STRING } from "../../model/types.js";
import {
  FEATURES,
  type Features,
  type Procedure,
  type SupportProgram,
  type Traits,
} from "../../program/program.js";
import { withoutConflicts } from "./conflicts.js";
import { type Support, supportWith } from "./context.js";
import { admitWhole } from "./host-numbers.js";
import { restore } from "./restoring.js";
import {
  isSaved,
  isSavedAsNil,
  payload,
  readChild,
  readLength,
  readName,
  readPrimitive,
  readRecord,
  readStates,
  savedKey,
} from "./saved-values.js";
import { can, send, settle, start } from "./settling.js";
import { snapshot, writePrimitive } from "./snapshot-text.js";
import { took } from "./steps.js";
import { startRepeatableTask, startTask } from "./tasks.js";
import { matchTimers } from "./timer-matching.js";
import { startTimer } from "./timers.js";
import { childAmong, innermostAmong, namesOf, statesToward } from "./tree.js";
import { endWork, failTask, hearWork } from "./work-ending.js";
import { cancelAll, startWorkLater, stopWork, workEntries } from "./work-list.js";

export const ALL_FEATURES = Object.fromEntries(FEATURES.map((name) => [name, true])) as Features;

/** A shared support file has all of these, whether its charts call them or not. */
function servicesOf(support: Support): Procedure[] {
  const forPrimitives = [BOOL, INT, LONG, DOUBLE, STRING].flatMap((type) => [
    writePrimitive(support, type),
    readPrimitive(support, type),
  ]);
  const admissions = [INT, LONG]
    .filter(({ kind }) => support.traits.admits.includes(kind))
    .map((type) => admitWhole(support, type));
  const others = [
    ...[
      took,
      startWorkLater,
      stopWork,
      startTimer,
      startTask,
      startRepeatableTask,
      workEntries,
      matchTimers,
      withoutConflicts,
    ],
    ...[statesToward, innermostAmong, childAmong, namesOf],
    ...[
      savedKey,
      isSaved,
      isSavedAsNil,
      payload,
      readName,
      readLength,
      readRecord,
      readStates,
      readChild,
    ],
  ];
  return [...others.map((make) => make(support)), ...forPrimitives, ...admissions];
}

function programOf(support: Support): SupportProgram {
  const { features, fields, work, tree, choices } = support;
  return {
    features,
    entryPoints: {
      start: start(support),
      send: send(support),
      can: can(support),
      ...((features.work || features.raising) && { cancelAll: cancelAll(support) }),
      ...(features.work && { endWork: endWork(support) }),
      ...(features.tasks && { failTask: failTask(support) }),
      ...(features.streams && { hearWork: hearWork(support) }),
      snapshot: snapshot(support),
      restore: restore(support),
    },
    services: servicesOf(support),
    fields: Object.values(fields),
    structs: [tree.struct, work.struct, choices.struct],
  };
}

const knownFor = memoize<Traits, Map<string, readonly [Support, SupportProgram]>>(() => new Map());

/** It is made once for all charts with the same features. */
export function lowerSupport(
  traits: Traits,
  features: Features,
): readonly [Support, SupportProgram] {
  const [known, key] = [knownFor(traits), FEATURES.filter((name) => features[name]).join()];
  const found = known.get(key);
  if (found) return found;
  const support = supportWith(traits, features, settle);
  const made = [support, programOf(support)] as const;
  known.set(key, made);
  return made;
}
