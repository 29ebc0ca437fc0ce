// What `whip ci init` writes. test/slow/pipelines.test.js runs it.
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { parse } from "yaml";
import { PROVIDERS, gitlabCiLocal, runner } from "../support/pipelines.js";
import { ended, git, must, mustWhip, run, whip } from "../support/run.js";
import { contentsOf, read, scratch, write } from "../support/scratch.js";
import { commit, commitAll, monorepo } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { TOOLS } from "../support/tools.js";

for (const [provider, { file, tarball }] of Object.entries(PROVIDERS)) {
  test(`${provider}: the tarball is the same each time, and goes when a package is named`, async (t) => {
    const [folder, other] = [await monorepo(t), await monorepo(t)];
    for (const each of [folder, other])
      ended(t, await whip(each, "ci", "init", provider), 0, /Commit .*whip-sm\.tgz/);
    t.true(readFileSync(join(folder, tarball)).equals(readFileSync(join(other, tarball))));
    ended(t, await whip(folder, "ci", "init", provider), 0, /Nothing to change/);

    const before = contentsOf(folder);
    ended(t, await whip(folder, "ci", "init", provider, "--package=1.2.3"), 2, /--force/);
    t.deepEqual(contentsOf(folder), before);
    await mustWhip(folder, "ci", "init", provider, "--package=1.2.3", "--force");
    t.false(existsSync(join(folder, tarball)));
    t.regex(read(folder, file), /:-whip-sm@1\.2\.3\}/);
  });

  testWith("git-lfs")(
    `${provider}: the tarball reaches a clone whole, whatever git is told about such files`,
    async (t) => {
      const folder = await monorepo(t, {
        ".gitignore": "*.tgz\n",
        ".gitattributes": "* text eol=crlf\n*.tgz filter=lfs\n",
      });
      await git(folder, "lfs", "install", "--local");
      await mustWhip(folder, "ci", "init", provider);
      await commitAll(folder);
      const clone = scratch(t);
      await git(clone, "clone", "-q", folder, ".");
      t.regex(await must(clone, "tar", ["-tzf", tarball]), /^package\/dist\/whip\.cjs$/m);
    },
  );
}

test("GitHub's schema takes the workflow, which follows the default branch and gives the secret to no action", async (t) => {
  const folder = await monorepo(t);
  await git(folder, "branch", "-m", "trunk");
  await mustWhip(folder, "ci", "init", "github");
  const { file } = PROVIDERS.github;
  ended(t, await run(folder, process.execPath, [join(TOOLS, ".bin/action-validator"), file]), 0);
  const { on, jobs, env } = parse(read(folder, file));
  t.deepEqual(on, { pull_request: null, merge_group: null, push: { branches: ["trunk"] } });
  const { steps, ...job } = jobs.whip;
  t.notRegex(JSON.stringify([env, job, steps.filter(({ uses }) => uses)]), /secrets\./);
});

test("--package takes versions and URLs as people write them, and nothing that a shell would run", async (t) => {
  const folder = await monorepo(t);
  const init = (spec) => whip(folder, "ci", "init", "github", "--force", `--package=${spec}`);
  for (const [given, written] of [
    ["v1.2.3", "whip-sm@v1.2.3"],
    ["@shop/whip@2", "@shop/whip@2"],
    ["https://example.com/whip.git#v1", "git+https://example.com/whip.git#v1"],
    ["https://example.com/whip-1.tgz", "https://example.com/whip-1.tgz"],
    ["git@example.com:tools/whip.git#main", "git+ssh://git@example.com/tools/whip.git#main"],
    ["ssh://git@example.com:2222/whip.git", "git+ssh://git@example.com:2222/whip.git"],
    ["git+ssh://git@example.com/whip.git", "git+ssh://git@example.com/whip.git"],
    ["tools/whip.tgz", "./tools/whip.tgz"],
  ]) {
    ended(t, await init(given), 0);
    t.true(read(folder, PROVIDERS.github.file).includes(`"\${WHIP_PACKAGE:-${written}}"`), given);
  }
  const before = contentsOf(folder);
  for (const given of [
    "",
    "$(id)",
    'a"b',
    "1 2",
    "--global",
    "whip",
    "https://me:s3cret@example.com/whip.git",
  ]) {
    const result = await init(given);
    ended(t, result, 2, /error usage/);
    t.notRegex(result.all, /s3cret/);
  }
  t.deepEqual(contentsOf(folder), before);
});

const INCLUDE = "include: .gitlab/whip.yml\n";
const FOR_REQUESTS = `rules: [{ if: '$CI_PIPELINE_SOURCE == "merge_request_event"' }]`;
const PIPELINES = {
  branch: { CI_COMMIT_BRANCH: "pay", CI_DEFAULT_BRANCH: "main" },
  request: {
    CI_COMMIT_BRANCH: "",
    CI_PIPELINE_SOURCE: "merge_request_event",
    CI_MERGE_REQUEST_IID: "1",
  },
};

// GitLab runs no job without rules for a merge request, where gitlab-ci-local does. So for those
// teams the test is that Whip's job stays out, and no such pipeline comes about.
for (const [name, text, expected] of [
  [
    "stages of its own, and no rules",
    "stages: [build, deploy]\nbuild: { stage: build, script: make }\n",
    { branch: ".post" },
  ],
  [
    "jobs for merge requests",
    `stages: [build]\n.shared: { ${FOR_REQUESTS} }\nbuild: { extends: .shared, stage: build, script: make }\n`,
    { request: "build" },
  ],
  [
    "workflow rules",
    `workflow: { ${FOR_REQUESTS} }\nbuild: { script: make }\n`,
    { branch: ".post", request: ".post" },
  ],
  [
    "only a job for tags",
    "stages: [ship]\nship: { stage: ship, script: make, only: [tags] }\n",
    { branch: "ship" },
  ],
]) {
  testWith("rsync")(`GitLab's job fits a pipeline with ${name}`, async (t) => {
    const folder = await monorepo(t, { ".gitlab-ci.yml": text });
    ended(t, await whip(folder, "ci", "init", "gitlab"), 0, /Add `include: \.gitlab\/whip\.yml`/);
    t.is(read(folder, ".gitlab-ci.yml"), text);
    await commitAll(write(folder, { ".gitlab-ci.yml": INCLUDE + text }));
    ended(t, await whip(folder, "ci", "init", "gitlab"), 0, /Nothing to change/);
    for (const [kind, variables] of Object.entries(PIPELINES)) {
      const result = await gitlabCiLocal(folder, runner(t), variables, "--list-json");
      ended(t, result, 0);
      const job = JSON.parse(result.out).find(
        (each) => each.name === "whip" && each.when !== "never",
      );
      t.is(job?.stage, expected[kind], kind);
    }
  });
}

test("a team's own pipeline is replaced only by force, with a backup", async (t) => {
  const folder = await monorepo(t, { ".github/workflows/whip.yml": "name: mine\n" });
  mkdirSync(join(folder, "deep"));
  const before = contentsOf(folder);
  ended(t, await whip(join(folder, "deep"), "ci", "init", "github"), 2, /--force/);
  t.deepEqual(contentsOf(folder), before);
  await mustWhip(folder, "ci", "init", "github", "--force");
  t.deepEqual(Object.values(contentsOf(join(folder, ".whip/backups"))), ["name: mine\n"]);
  // A pipeline called whip.yml is no project.
  await mustWhip(folder, "hooks", "install");
  await git(folder, "add", "-A");
  ended(t, await commit(folder), 0);
});
