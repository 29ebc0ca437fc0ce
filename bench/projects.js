import { join } from "node:path";
import { seeded } from "../test/support/random.js";
import { git, mustWhip } from "../test/support/run.js";
import { ROOT, edit, read, write } from "../test/support/scratch.js";
import { commitAll, folders } from "../test/support/shop.js";

export const LOGIN = read(ROOT, "examples/classic/login.sm");
export const MACHINES = 200;

const WORDS = "Cart Pay Ship Login Code Review Offer Coupon Address Receipt Search Profile".split(
  " ",
);

/** A machine of 3 to 6 states, about as large as the example, with names and a shape of its own. It warns with `message`. */
export function variedMachine(index, message = "Try again") {
  const { below, pick, chance, times } = seeded(index);
  const states = times(3, 6, (at) => `${pick(WORDS)}${index}x${at}`);
  const transition = (target, at) => {
    const event = `on${pick(WORDS)}${at}`;
    return chance(30)
      ? `${event}Text(text: String) [is${pick(WORDS)}(text)] ${target} { log(${below(99)}) }`
      : `${event} ${target} { ${chance(50) ? `send${pick(WORDS)}()` : ""} }`;
  };
  const bodies = states.map((name, at) => {
    const targets = [states[(at + 1) % states.length], ...times(0, 2, () => pick(states))];
    return `${name}\n    Entry { show("${name}") }\n{\n    ${targets.map(transition).join("\n    ")}\n}\n`;
  });
  return `%class Flow${index}\n%start Main::${states[0]}\n\n%map Main\n%%\n${bodies.join("\n")}\nDefault { fail nil { warn("${message}") } }\n%%\n`;
}

export const machineName = (index) => ["login", "cart"][index] ?? `flow${index}`;

const CHART = read(ROOT, "examples/login/Login.sm");
const NAMES_IN_CHART =
  /\b(Login|Answer|Notice|SignedOut|SignedIn|Form|Asking|Waiting|Confirming|Paused|signIn|confirm|attempts|email|checkPassword|checkCode)\b/g;

/** The example login, tests and properties included, with names of its own. It reports `message`. */
export function variedChart(index, message = "paused") {
  return CHART.replace(NAMES_IN_CHART, `$&${index}`).replaceAll('"paused"', `"${message}"`);
}

/** How a project's sources are made, what its outputs say, and where a source's generated files are. */
export const CLASSIC = {
  sourceOf: variedMachine,
  keys: "",
  packageFolder: ".",
  outputOf: machineName,
};
export const CHARTS = {
  sourceOf: variedChart,
  keys: ", support: shared",
  packageFolder: "com/example/login",
  outputOf: (index) => `Login${index}`,
};
export const sharedTypes = (most) =>
  `%types Shared\n%access public\nenum Tone { warm, cold }\nconst most = ${most}\n`;
/** One chart in ten uses a file of types. */
export const USING_CHARTS = {
  ...CHARTS,
  sourceOf: (index, message) =>
    variedChart(index, message) +
    (index % 10 === 0
      ? '%use "shared.sm"\nvar tone: Tone = Tone.warm\nvar left: Int = most\n'
      : ""),
  files: { "flows/machines/shared.sm": sharedTypes(0) },
};
export const COMPLETE_CHARTS = { ...CHARTS, keys: "" };

/** Three repositories with 200 sources, generated and committed. The apps hold `others` more files. */
export async function largeProject(t, { sourceOf, keys, files }, others = 0) {
  const shop = folders(t, files);
  if (keys) edit(shop.flows, "whip.yml", /(?<=dir: \S+) \}/g, `${keys} }`);
  for (let index = 0; index < MACHINES; index++)
    write(shop.flows, { [`machines/${machineName(index)}.sm`]: sourceOf(index) });
  for (let index = 0; index < others; index++)
    write(index % 2 ? shop.ios : shop.android, { [`other/${index % 500}/${index}.txt`]: "" });
  await mustWhip(shop.flows, "generate", "--strict");
  for (const folder of [shop.flows, shop.ios, shop.android]) {
    await git(folder, "init", "-q");
    await commitAll(folder);
  }
  return shop;
}

/** Fresh clones of all three, on a branch that changes one machine. Gives that of the sources. */
export async function clonedPullRequest({ top, flows, ios, android }, { sourceOf }) {
  await mustWhip(write(flows, { "machines/flow7.sm": sourceOf(7, "Changed") }), "generate");
  for (const [name, folder] of Object.entries({ flows, ios, android })) {
    await git(folder, "switch", "-qc", "change");
    await commitAll(folder);
    await git(top, "clone", "-q", `file://${folder}`, `ci/${name}`);
  }
  return join(top, "ci/flows");
}
