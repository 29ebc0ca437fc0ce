// The code of one state's transitions for one trigger: trying their guards in order, and taking one.
import type { ChartTransition } from "../model/chart.js";
import { describeTransition } from "../model/describe.js";
import { stepOf } from "../model/steps.js";
import { inChoiceOrder } from "../model/structure.js";
import { VOID, comment, run, runProcedure, text } from "../program/build.js";
import type { Statement, Term } from "../program/program.js";
import { type CodeContext, lowerGuard, stepContext } from "./code.js";
import { noting } from "./context.js";
import { type Heading, extract, partOf } from "./splitting.js";
import { lowerBlock } from "./statements.js";
import { entriesOf, exitsOf } from "./states.js";
import { took } from "./support-code/steps.js";
import { noteTaken } from "./trace-notes.js";

const LONGEST_COMMENT = 100;
/** Each `else if` is a level to some compilers. */
const MOST_BRANCHES = 8;

export function titleOf(transition: ChartTransition): Statement {
  const title = describeTransition(transition);
  return comment(title.length > LONGEST_COMMENT ? `${title.slice(0, LONGEST_COMMENT)}...` : title);
}

export function actionOf(
  transition: ChartTransition,
  { lowering, parameters, topic }: CodeContext,
): readonly Statement[] {
  return [
    ...noting(lowering, { kind: "taken", transition }),
    runProcedure(took(lowering.support), text(stepOf(lowering.chart, transition))),
    ...noteTaken(lowering, transition),
    ...lowerBlock(transition.action, stepContext(lowering, topic, parameters)),
  ];
}

/** Its Exits, its action and its Entries. */
export function stepsOf(transition: ChartTransition, context: CodeContext): readonly Statement[] {
  const { lowering } = context;
  return [
    ...exitsOf(lowering, transition),
    ...actionOf(transition, context),
    ...entriesOf(lowering, transition),
  ];
}

interface Candidate {
  readonly transition: ChartTransition;
  /** Absent for the last, if that is taken whenever it is reached. */
  readonly condition?: Term;
}

/** The transitions that can be taken, in the order in which they are tried. */
function candidatesAmong(
  transitions: readonly ChartTransition[],
  context: CodeContext,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (const transition of inChoiceOrder(transitions)) {
    const condition = transition.guard && lowerGuard(transition.guard, context);
    if (condition && condition.kind !== "literal") candidates.push({ transition, condition });
    else if (condition?.value !== false) return [...candidates, { transition }];
  }
  return candidates;
}

function guarded(
  { transition, condition }: Candidate,
  body: readonly Statement[],
  otherwise: readonly Statement[] = [],
): readonly Statement[] {
  return condition
    ? [{ kind: "if", value: condition, body, otherwise, guard: transition.guard }]
    : body;
}

/** One block for each transition. `whenChosen` ends in a return, and a block whose guard is false runs on. */
export function tryInOrder(
  transitions: readonly ChartTransition[],
  context: CodeContext,
  whenChosen: (transition: ChartTransition) => readonly Statement[],
): (readonly Statement[])[] {
  return candidatesAmong(transitions, context).map((each) => [
    titleOf(each.transition),
    ...guarded(each, whenChosen(each.transition)),
  ]);
}

/** Takes the first transition whose guard is true, if there is one. */
export function takeFirst(
  heading: Heading,
  transitions: readonly ChartTransition[],
  context: CodeContext,
): readonly Statement[] {
  const branches = candidatesAmong(transitions, context).map((candidate) => ({
    candidate,
    body: [titleOf(candidate.transition), ...stepsOf(candidate.transition, context)],
  }));
  return branches.reduceRight<readonly Statement[]>((rest, { candidate, body }, index) => {
    const chain = guarded(candidate, body, rest);
    return index > 0 && index % MOST_BRANCHES === 0
      ? [run(extract(partOf(heading), VOID, chain))]
      : chain;
  }, []);
}
