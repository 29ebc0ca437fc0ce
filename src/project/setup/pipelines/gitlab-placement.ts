// Where Whip's job goes in a GitLab pipeline. Three rules of GitLab's decide it:
// - Every pipeline has the stage `.post`, but none runs for jobs in `.pre` and `.post` alone.
// - Without `workflow:rules`, a job without rules runs for branches and never for merge requests.
// - A merge request that has a pipeline of its own is judged by that one alone. So a job that
//   brings one about takes the team's branch jobs out of the gate.
import { isRecord } from "../../../support/json.js";
import { valueAt } from "../editing/config-values.js";
import { Obstacle } from "../editing/uneditable.js";
import { YAML_SYNTAX } from "../editing/yaml-syntax.js";

export const INCLUDED_PIPELINE = ".gitlab/whip.yml";

/** Lines for the top of the file, and for the job. */
export interface Placement {
  readonly workflow: string;
  readonly job: string;
}

const KEYWORDS =
  /^(\..*|after_script|before_script|cache|default|image|include|services|spec|stages|variables|workflow)$/;
const FOR_MERGE_REQUESTS = '$CI_PIPELINE_SOURCE == "merge_request_event"';
const FOR_DEFAULT_BRANCH = "$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH";
const FOR_BRANCHES = "$CI_COMMIT_BRANCH";

function rules(indent: string, ...conditions: readonly string[]): string[] {
  return [`${indent}rules:`, ...conditions.map((condition) => `${indent}  - if: ${condition}`)];
}

/** In a file of its own. Jobs that are added to it later run in the same pipelines. */
export const ALONE: Placement = {
  workflow: ["workflow:", ...rules("  ", FOR_MERGE_REQUESTS, FOR_DEFAULT_BRANCH)].join("\n"),
  job: "stage: test",
};

function listed(value: unknown): unknown[] {
  return [value ?? []].flat(2);
}

/** A job with what it extends, as far as this file has that. */
function withExtended(pipeline: unknown, name: string, seen: readonly string[] = []): object {
  const job = valueAt(pipeline, [name]);
  if (!isRecord(job) || seen.includes(name)) return {};
  const bases = listed(job.extends).map((base) =>
    withExtended(pipeline, String(base), [...seen, name]),
  );
  return [...bases, job].reduce((merged, each) => ({ ...merged, ...each }), {});
}

function runsForMergeRequests(job: object): boolean {
  const deciding = listed(valueAt(job, ["rules"])).find((rule) => {
    const condition = valueAt(rule, ["if"]);
    return (
      typeof condition !== "string" ||
      /== *["']merge_request_event|\$CI_MERGE_REQUEST_\w+(?!\w| *== *null)/.test(condition)
    );
  });
  if (deciding !== undefined) return valueAt(deciding, ["when"]) !== "never";
  return JSON.stringify(valueAt(job, ["only"]) ?? "").includes("merge_requests");
}

/** The team's pipeline, unless some of it is elsewhere or Whip cannot read it. */
function wholePipeline(text: string): Record<string, unknown> | undefined {
  try {
    const pipeline = YAML_SYNTAX.read(text) ?? {};
    if (!isRecord(pipeline) || text.includes("!reference")) return undefined;
    const includes = listed(pipeline.include).map((each) => JSON.stringify(each));
    return includes.every((each) => each.includes(INCLUDED_PIPELINE)) ? pipeline : undefined;
  } catch (thrown) {
    if (thrown instanceof Obstacle) return undefined;
    throw thrown;
  }
}

/** Beside the jobs of a team's `.gitlab-ci.yml`. */
export function placementBeside(text: string): Placement {
  const pipeline = wholePipeline(text);
  const jobs = Object.keys(pipeline ?? {})
    .filter((name) => !KEYWORDS.test(name))
    .map((name) => withExtended(pipeline, name));
  const alwaysHasJob = jobs.some(
    (job) =>
      !["rules", "only", "except"].some((key) => key in job) &&
      !/^\.(pre|post)$/.test(String(valueAt(job, ["stage"]))),
  );
  const stages = listed(pipeline?.stages ?? "test")
    .map(String)
    .filter((name) => !name.startsWith("."));
  const [ownStage] = stages.includes("test") ? ["test"] : stages;
  const isAtEdge = !pipeline || alwaysHasJob || ownStage === undefined;
  const stage = isAtEdge
    ? [
        "# Every list of stages has this one. GitLab starts no pipeline for it alone.",
        "stage: .post",
      ]
    : [
        "# A stage of yours, so that the job runs where none of yours does.",
        `stage: ${JSON.stringify(ownStage)}`,
      ];

  const hasWorkflow = valueAt(pipeline, ["workflow", "rules"]) !== undefined;
  const when =
    !pipeline || hasWorkflow || jobs.some(runsForMergeRequests)
      ? rules("", FOR_MERGE_REQUESTS, isAtEdge || hasWorkflow ? FOR_BRANCHES : FOR_DEFAULT_BRANCH)
      : [
          "# Your jobs run for branches. A rule for merge requests would take them out of the gate.",
          "# If you move to merge request pipelines, run `whip ci init gitlab --force`.",
          ...rules("", FOR_BRANCHES),
        ];
  return { workflow: "", job: [...stage, ...when].join("\n") };
}
