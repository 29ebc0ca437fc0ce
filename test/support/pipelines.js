// Runs the pipelines that `whip ci init` writes, with the real npm and git. GitLab's runs in
// gitlab-ci-local. GitHub has no runner that works without containers, so its steps are played here.
import { cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { parse } from "yaml";
import { forge } from "./forge.js";
import { ENV, git, must, mustWhip, run } from "./run.js";
import { ROOT, edit, read, scratch, write } from "./scratch.js";
import { commitAll, published } from "./shop.js";
import { TOOLS } from "./tools.js";

export const [SECRET, JOB_TOKEN] = ["secret-of-the-team", "token-of-the-job"];

/** A runner's computer. Its `home` holds all that a job could leave behind. */
export function runner(t) {
  const home = scratch(t, { gitconfig: read(ENV.GIT_CONFIG_GLOBAL), "tmp/.keep": "" });
  // As on a Mac or on Windows, git would keep any password that works.
  write(home, {
    gitconfig: `${read(home, "gitconfig")}[credential]\n\thelper = store --file ${home}/kept\n`,
  });
  const env = {
    CI: "true",
    GIT_CONFIG_GLOBAL: join(home, "gitconfig"),
    GIT_TERMINAL_PROMPT: "0",
    // Nothing may go over SSH.
    GIT_SSH_COMMAND: "false",
    TMPDIR: join(home, "tmp"),
    PATH: join(home, "npm/bin") + delimiter + ENV.PATH,
    no_proxy: "127.0.0.1",
    npm_config_prefix: join(home, "npm"),
    npm_config_prefer_offline: "true",
    npm_config_update_notifier: "false",
  };
  return { home, env };
}

function evaluate(expression, contexts) {
  const script = expression.replace(/^\$\{\{(.*)\}\}$/, "$1").replaceAll(/(?<=\w)\.(?=\w)/g, "?.");
  return (
    new Function(...Object.keys(contexts), `return ${script}`)(...Object.values(contexts)) ?? ""
  );
}

/** Plays the `run` steps in a clone, as the runner would after the actions. `only` picks some by name. */
export async function playWorkflow(folder, { github, vars = {}, secrets = {}, env, only = /./ }) {
  const { on, jobs } = parse(read(folder, ".github/workflows/whip.yml"));
  if (!(github.event_name in on))
    throw new Error(`The workflow does not run on ${github.event_name}`);
  const files = {
    GITHUB_ENV: join(folder, ".git/env"),
    GITHUB_STEP_SUMMARY: join(folder, ".git/summary"),
  };
  write(folder, { ".git/env": "", ".git/summary": "" });
  const contexts = { github, vars, secrets, cancelled: () => false };
  const outcome = { code: 0, all: "" };
  for (const step of jobs.whip.steps.filter((each) => each.run && only.test(each.name))) {
    const isDue = outcome.code === 0 || step.if?.includes("cancelled()");
    if (!isDue || !evaluate(step.if ?? "true", contexts)) continue;
    const exported = [...read(files.GITHUB_ENV).matchAll(/^(\w+)=(.*)$/gm)].map((match) =>
      match.slice(1),
    );
    const own = Object.entries(step.env ?? {}).map(([name, value]) => [
      name,
      evaluate(value, contexts),
    ]);
    const { code, all } = await run(
      join(folder, step["working-directory"] ?? "."),
      "bash",
      ["--noprofile", "--norc", "-eo", "pipefail", "-c", step.run],
      { ...env, ...files, ...Object.fromEntries([...exported, ...own]) },
    );
    outcome.all += all;
    if (!step["continue-on-error"]) outcome.code ||= code;
  }
  return { ...outcome, summary: read(files.GITHUB_STEP_SUMMARY) };
}

export function gitlabCiLocal(folder, { home, env }, variables, ...args) {
  const flags = Object.entries(variables).map(([name, value]) => `--variable=${name}=${value}`);
  return run(
    folder,
    process.execPath,
    [
      join(TOOLS, ".bin/gitlab-ci-local"),
      ...args,
      "--force-shell-executor",
      "--no-color",
      `--home=${home}`,
      `--ignore-predefined-vars=${Object.keys(variables).join(",")}`,
      ...flags,
    ],
    env,
  );
}

/** Merges a branch into main in a clone, as both services do before they test it. Gives main's commit. */
async function mergeIntoMain(folder, branch) {
  await git(folder, "switch", "-q", "--detach", "origin/main");
  await git(folder, "merge", "-q", "--no-ff", "--no-edit", `origin/${branch}`);
  return git(folder, "rev-parse", "origin/main");
}

/** `event` is "push" of `branch`, a "request" to merge it, or that request in a "queue" or merge train. */
export const PROVIDERS = {
  github: {
    file: ".github/workflows/whip.yml",
    tarball: ".github/workflows/whip-sm.tgz",
    async build({ folder, name, server, computer }, { event, branch, token, variables }) {
      const base = event === "push" ? "" : await mergeIntoMain(folder, branch);
      const queue = {
        base_sha: base,
        base_ref: "refs/heads/main",
        head_ref: `refs/heads/gh-readonly-queue/main/pr-7-${base}`,
      };
      server.pulls[7] = branch;
      return playWorkflow(folder, {
        github: {
          event_name: { push: "push", request: "pull_request", queue: "merge_group" }[event],
          event: event === "queue" ? { merge_group: queue } : {},
          token: JOB_TOKEN,
        },
        vars: variables,
        secrets: { WHIP_TOKEN: token },
        env: {
          ...computer.env,
          GITHUB_SERVER_URL: server.url,
          GITHUB_API_URL: `${server.url}/api`,
          GITHUB_REPOSITORY: `shop/${name}`,
          GITHUB_BASE_REF: event === "request" ? "main" : "",
          GITHUB_HEAD_REF: event === "request" ? branch : "",
        },
      });
    },
  },
  gitlab: {
    file: ".gitlab-ci.yml",
    tarball: ".gitlab/whip-sm.tgz",
    async build({ folder, server, computer }, { event, branch, token, variables }) {
      const about =
        event === "push"
          ? { CI_COMMIT_BRANCH: branch }
          : {
              CI_COMMIT_BRANCH: "",
              CI_PIPELINE_SOURCE: "merge_request_event",
              CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: branch,
              CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "main",
              CI_MERGE_REQUEST_DIFF_BASE_SHA: await git(
                folder,
                "merge-base",
                "origin/main",
                "HEAD",
              ),
              CI_MERGE_REQUEST_TARGET_BRANCH_SHA:
                event === "queue" ? await mergeIntoMain(folder, branch) : "",
            };
      const result = await gitlabCiLocal(folder, computer, {
        ...about,
        CI_COMMIT_REF_NAME: branch,
        CI_DEFAULT_BRANCH: "main",
        CI_SERVER_URL: server.url,
        CI_SERVER_HOST: "127.0.0.1",
        CI_SERVER_SHELL_SSH_PORT: "2222",
        CI_JOB_TOKEN: JOB_TOKEN,
        ...(token && { WHIP_TOKEN: token }),
        ...variables,
      });
      const summary = join(folder, "whip-diff.md");
      return { ...result, summary: existsSync(summary) ? read(summary) : "" };
    },
  },
};

export async function push(folder, branch) {
  await git(folder, "switch", "-qC", branch);
  await commitAll(folder);
  await git(folder, "push", "-qf", "origin", branch);
}

/** The three repositories on a forge, each `repo` in another of the forms that people paste. */
export async function hosted(t, provider, ...flags) {
  const shop = await published(t);
  const server = await forge(t, join(shop.top, "remotes"), [SECRET]);
  const urls = {
    flows: "git@127.0.0.1:shop/flows.git",
    ios: `ssh://git@127.0.0.1${provider === "gitlab" ? ":2222" : ""}/shop/ios.git`,
    android: `${server.url}/shop/android.git`,
  };
  for (const [name, url] of Object.entries(urls))
    edit(shop.flows, "whip.yml", shop.remote(name), `"${url}"`);
  await mustWhip(shop.flows, "generate");
  for (const name of ["flows", "ios"]) await mustWhip(shop[name], "ci", "init", provider, ...flags);
  for (const name of Object.keys(urls)) await push(shop[name], "main");

  const computer = runner(t);
  const build = async (
    name,
    { event = "push", branch = "main", token = SECRET, variables = {}, env } = {},
  ) => {
    const folder = await shop.clone(name, `--branch=${branch}`);
    await git(folder, "remote", "set-url", "origin", `${server.url}/shop/${name}.git`);
    await git(folder, "switch", "-q", "--detach");
    rmSync(computer.env.npm_config_prefix, { recursive: true, force: true });
    const place = {
      folder,
      name,
      server,
      computer: { ...computer, env: { ...computer.env, ...env } },
    };
    return {
      folder,
      ...(await PROVIDERS[provider].build(place, { event, branch, token, variables })),
    };
  };
  return { ...shop, server, computer, build };
}

/** The tarball of a Whip of another version, which says so whenever it runs. The command needs no dependency. */
export async function packAs(t, version) {
  const { bin } = JSON.parse(read(ROOT, "package.json"));
  const folder = scratch(t, { "package.json": JSON.stringify({ name: "whip-sm", version, bin }) });
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true });
  edit(folder, bin.whip, "\n", `\nconsole.error("This is Whip ${version}");`);
  await must(folder, "npm", ["pack"]);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}
