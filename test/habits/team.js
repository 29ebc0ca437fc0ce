// Two people, each with their own clones of three repositories, their hooks, and a running watcher.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { git, mustWhip } from "../support/run.js";
import { watch } from "../support/watcher.js";
import { LAYOUTS, createWorld } from "./world.js";

const LAYOUT = LAYOUTS["three repositories"];
export const { apps: APPS, repositories: REPOSITORIES } = LAYOUT;
export const CHARTS = ["a", "b", "c"];

/** A chart's own generated file in an app. */
export function outputOf(app, chart) {
  return app === "ios" ? `Flows/${chart}.swift` : `src/${chart}.kt`;
}

async function createPerson(t, top, name) {
  const home = join(top, name);
  mkdirSync(home);
  for (const repository of [...REPOSITORIES, "probe"]) {
    const settings = ["-c", `user.name=${name}`, "-c", `user.email=${name}@example.com`];
    await git(home, "clone", "-q", ...settings, join(top, "remotes", repository));
    await git(join(home, repository), "branch", "side");
  }
  const flows = join(home, "flows");
  await mustWhip(flows, "hooks", "install");
  const person = {
    name,
    home,
    flows,
    /** The steps that they mean to take next. */
    plans: [],
    /** For each app, the charts whose saves may still be waiting to be written there. */
    waiting: Object.fromEntries(APPS.map((app) => [app, new Set()])),
    /** Starts the watcher as in a fresh clone, with no log of writes. */
    async startAfresh() {
      person.watcher?.child.kill();
      await person.watcher?.done;
      rmSync(join(flows, ".whip"), { recursive: true, force: true });
      person.watcher = await watch(t, flows);
    },
  };
  await person.startAfresh();
  return person;
}

export async function createTeam(t) {
  const { top, mine } = await createWorld(t, LAYOUT);
  for (const name of [...REPOSITORIES, "probe"])
    await git(top, "clone", "-q", "--bare", join(mine, name), join("remotes", name));
  return { top, people: [await createPerson(t, top, "left"), await createPerson(t, top, "right")] };
}
