// A project with two apps: `flows`, `ios` and `android`, side by side.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { flow } from "./machines.js";
import { git, mustWhip, run } from "./run.js";
import { scratch, write } from "./scratch.js";

export function config(top) {
  return `name: shop
sources: machines/*.sm
repo: ${join(top, "remotes/flows.git")}
checkouts:
  ios: { path: ../ios, repo: ${join(top, "remotes/ios.git")} }
  android: { path: ../android, repo: ${join(top, "remotes/android.git")} }
outputs:
  - { checkout: ios, format: swift, dir: Flows }
  - { checkout: android, format: kotlin, dir: "src/{package}" }
`;
}

/** The cart's source with another event, as files to write. */
export const cart = (event) => ({ "machines/cart.sm": flow("Cart", event) });

/** Folders only, with nothing generated yet. */
export function folders(t, files = {}) {
  const top = scratch(t);
  write(top, {
    "flows/whip.yml": config(top),
    "flows/machines/login.sm": flow("Login"),
    "flows/machines/cart.sm": flow("Cart"),
    "ios/App.swift": "// the app\n",
    "android/App.kt": "// the app\n",
    ...files,
  });
  return { top, flows: join(top, "flows"), ios: join(top, "ios"), android: join(top, "android") };
}

/** Commits everything, past any hook. */
export async function commitAll(folder, message = "Change") {
  await git(folder, "add", "-A");
  await git(folder, "commit", "-q", "--no-verify", "--allow-empty", "-m", message);
}

/** A commit as a user makes it, through the hooks. */
export function commit(folder, ...args) {
  return run(folder, "git", ["commit", "-q", "-m", "Change", ...args]);
}

/** Three repositories, generated and committed. */
export async function repositories(t, files) {
  const shop = folders(t, files);
  const all = [shop.flows, shop.ios, shop.android];
  for (const folder of all) await git(folder, "init", "-q");
  await mustWhip(shop.flows, "generate");
  for (const folder of all) await commitAll(folder);
  return shop;
}

/** The same, each pushed to a bare remote. `clone` makes a copy that has no other beside it, as in CI. */
export async function published(t, files) {
  const shop = await repositories(t, files);
  const remote = (name) => join(shop.top, "remotes", `${name}.git`);
  for (const name of ["flows", "ios", "android"]) {
    await git(shop.top, "clone", "-q", "--bare", name, remote(name));
    await git(shop[name], "remote", "add", "origin", remote(name));
  }
  let clones = 0;
  const clone = async (name, ...flags) => {
    const parent = join(shop.top, `ci-${clones++}`);
    mkdirSync(parent);
    await git(parent, "clone", "-q", ...flags, `file://${remote(name)}`, name);
    return join(parent, name);
  };
  return { ...shop, remote, clone };
}

/** One repository that holds the sources and the app. Nothing is committed yet. */
export async function monorepo(t, files = {}) {
  const folder = scratch(t, {
    "whip.yml":
      "name: shop\nsources: machines/*.sm\ncheckouts:\n  ios: ios\noutputs:\n  - { checkout: ios, format: swift, dir: Flows }\n",
    "machines/login.sm": flow("Login"),
    "machines/cart.sm": flow("Cart"),
    "ios/App.swift": "// the app\n",
    ...files,
  });
  await git(folder, "init", "-q");
  await mustWhip(folder, "generate");
  return folder;
}
