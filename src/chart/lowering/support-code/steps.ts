// Telling `onTransition` of the transitions that were taken, once the chart has settled.

import { BOOL, STRING } from "../../model/types.js";
import {
  VOID,
  append,
  assign,
  forEach,
  get,
  isEmpty,
  list,
  not,
  run,
  runProcedure,
  runtime,
  split,
  when,
} from "../../program/build.js";
import type { Procedure, Statement } from "../../program/program.js";
import { procedure } from "../procedures.js";
import type { Support } from "./context.js";

export function took(support: Support): Procedure {
  const comment = "Keeps a transition for `onTransition`, if that is set.";
  return procedure(support, { name: "took", comment, parameters: { step: STRING } }, ({ step }) => [
    when(runtime("wantsSteps", BOOL), [append(get(support.fields.taken), step)]),
  ]);
}

export function giveSteps(support: Support): Statement {
  const taken = get(support.fields.taken);
  const giving = procedure(support, { name: "giveSteps" }, () => [
    forEach("step", taken, (step) => [run(runtime("giveStep", VOID, split(step, "/")))]),
    assign(taken, list(taken.type)),
  ]);
  return when(not(isEmpty(taken)), [runProcedure(giving)]);
}
