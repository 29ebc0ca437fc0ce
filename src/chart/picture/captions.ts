// The lines of text in a picture: on an arrow, or under a state's name.
import { wrap } from "../../emit/diagrams/diagram.js";
import type { ChartState, ChartTransition, HostMember, Run, Statement } from "../model/chart.js";
import { isChild } from "../model/children.js";
import {
  describeGuard,
  describeStatements,
  describeTrigger,
  describeWork,
} from "../model/describe.js";
import { rootOf } from "../model/structure.js";

export type Icon = "timer" | "task" | "stream" | "child" | "stay" | "loop" | "jump";

export interface Caption {
  readonly icons: readonly Icon[];
  /** The start of the first line, which stands out from the rest. */
  readonly lead: string;
  readonly lines: readonly string[];
  readonly transition?: ChartTransition;
}

/** Inside a child's box, its name need not stand before each of its parts. */
export function localName(text: string, state: ChartState): string {
  const { isChild: isInChild, name } = rootOf(state);
  return isInChild && text.startsWith(`${name}.`) ? text.slice(name.length + 1) : text;
}

function iconOfTask(task: HostMember): Icon {
  return isChild(task) ? "child" : task.item ? "stream" : "task";
}

export function plainCaption(
  lead: string,
  rest: readonly string[] = [],
  icons: Icon[] = [],
): Caption {
  return { icons, lead, lines: wrap([lead, ...rest].filter((part) => part !== "")) };
}

/** A part for each statement, so that a long block breaks between them. */
function partsOfBlock(opening: string, statements: readonly Statement[]): string[] {
  return statements.map(
    (statement, index) =>
      `${index === 0 ? `${opening} ` : ""}${describeStatements([statement])}${index < statements.length - 1 ? ";" : ""}`,
  );
}

function partsOf(transition: ChartTransition, isBrief: boolean): [string, string[]] {
  const { source, parameters, guard, action, reenters } = transition;
  const trigger = localName(describeTrigger(transition), source);
  if (isBrief) return [trigger, [guard && trigger !== "" ? "[…]" : describeGuard(transition)]];
  return [
    trigger + (parameters.length > 0 ? `(${parameters.map(({ name }) => name).join(", ")})` : ""),
    [describeGuard(transition), reenters ? "reenter" : "", ...partsOfBlock("/", action)],
  ];
}

/** `icon` comes before the trigger's own. */
export function captionOf(transition: ChartTransition, isBrief: boolean, icon?: Icon): Caption {
  const [{ trigger }, [lead, rest]] = [transition, partsOf(transition, isBrief)];
  const own =
    trigger.kind === "timer" ? "timer" : trigger.kind === "task" && iconOfTask(trigger.run.task);
  const icons = [icon, own].filter((each) => typeof each === "string");
  return { ...plainCaption(lead, rest, icons), transition };
}

function captionOfRun(run: Run, isBrief: boolean): Caption {
  const { task } = run;
  const name = task.name.replace(/.*\./, "");
  const args = isBrief ? "" : describeWork(run).slice(`Run ${task.name}`.length);
  return plainCaption(name + args, isChild(task) ? [`: ${task.file.name}`] : [], [
    iconOfTask(task),
  ]);
}

export function leadsToItself({ source, targets }: ChartTransition): boolean {
  return targets.length === 1 && targets[0] === source;
}

/** A transition that ends where it began is written inside its state, as in UML. */
export function notesOf(
  { entry, exit, work, transitions }: ChartState,
  isBrief: boolean,
): Caption[] {
  const block = (word: string, statements: readonly Statement[]): Caption[] =>
    statements.length > 0 && !isBrief
      ? [plainCaption("", partsOfBlock(`${word} /`, statements))]
      : [];
  return [
    ...block("Entry", entry),
    ...work.flatMap((each) => (each.kind === "run" ? captionOfRun(each, isBrief) : [])),
    ...transitions.flatMap((each) => {
      if (each.targets.length === 0) return captionOf(each, isBrief, "stay");
      return leadsToItself(each) ? captionOf(each, isBrief, "loop") : [];
    }),
    ...block("Exit", exit),
  ];
}
