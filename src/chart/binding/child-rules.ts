// What is wrong between a chart and its children.
import type { Named } from "../../model/names.js";
import { groupBy, zip } from "../../support/group.js";
import type { Chart, ChartState, HostMember } from "../model/chart.js";
import { childRunsOf, hostMembersOf } from "../model/children.js";
import { describeMember } from "../model/describe.js";
import { areInDifferentRegions, isInside, statusFuncsOf } from "../model/structure.js";
import { type DataType, sameType } from "../model/types.js";
import { type Scope, refuse } from "./scope.js";

function canBeActiveTogether(a: ChartState, b: ChartState): boolean {
  return isInside(a, b) || isInside(b, a) || areInDifferentRegions(a, b);
}

/** A child has one set of states, so no two of its `Run`s may hold at once. */
function checkRuns(chart: Chart, scope: Scope): void {
  for (const runs of groupBy(childRunsOf(chart), ({ child }) => child).values())
    for (const [index, { owner, run, child }] of runs.entries()) {
      const other = runs.slice(0, index).find((each) => canBeActiveTogether(each.owner, owner));
      if (!other) continue;
      refuse(
        scope,
        "duplicate-block",
        run.span,
        `${other.owner.name} runs ${child.name} too, and can be active together with ${owner.name}.`,
        `Declare a second child of ${child.file.name}.`,
      );
      break;
    }
}

function haveOneSignature(a: HostMember, b: HostMember): boolean {
  const typesOf = ({ parameters, result, item, failure }: HostMember): DataType[] =>
    [...parameters.map(({ type }) => type), result ?? item ?? [], failure ?? []].flat();
  return (
    describeMember(a) === describeMember(b) &&
    zip(typesOf(a), typesOf(b)).every(([first, second]) => sameType(first, second))
  );
}

/** One host serves the chart and its children. */
function checkMembers(chart: Chart, scope: Scope): void {
  const known = new Map(chart.members.map((member) => [member.name, [member, chart] as const]));
  const reported = new Set<string>();
  for (const { file, span } of chart.children)
    for (const member of hostMembersOf(file)) {
      const [other, home] = known.get(member.name) ?? [member, file];
      known.set(member.name, [other, home]);
      if (haveOneSignature(member, other) || reported.has(member.name)) continue;
      reported.add(member.name);
      const [own, theirs] = [describeMember(other), describeMember(member)];
      refuse(
        scope,
        "name-clash",
        home === chart ? other.span : span,
        `One host serves both charts, but ${home.name} needs ${own}, and ${file.name} needs ${own === theirs ? "one with other types of those names" : theirs}.`,
        "Give both one signature, or rename one of them.",
      );
    }
}

/** A child's name stands beside those of events in the API, and beside those of states and tasks before `.done`. */
function checkNames(chart: Chart, scope: Scope): void {
  const kinds = {
    "An event": chart.events,
    "A state": chart.states,
    "A func": statusFuncsOf(chart),
    "A task": chart.members.filter(({ kind }) => kind === "task"),
  };
  for (const { name, span } of chart.children)
    for (const [kind, items] of Object.entries<readonly Named[]>(kinds))
      if (items.some((item) => item.name === name))
        refuse(
          scope,
          "duplicate-name",
          span,
          `${kind} has the name ${name} too.`,
          "Rename one of them.",
        );
}

export function checkChildren(chart: Chart, scope: Scope): void {
  checkNames(chart, scope);
  checkRuns(chart, scope);
  checkMembers(chart, scope);
}
