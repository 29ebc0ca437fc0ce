import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT, read, scratch } from "../test/support/scratch.js";
import { onPath } from "../test/support/tools.js";
import { againstBareNode, median, peakMemoryOf, timeOf, whipCommand } from "./measure.js";

const SPIN = "spin -a rings.pml && gcc -O2 -DSAFETY -DBFS -DNOREDUCE -o pan pan.c && ./pan -w22";
const [REGIONS, STATES] = [6, 10];
const list = (length, make) => Array.from({ length }, (_, index) => make(index)).join("\n");

/** Each region is a ring that its own event turns. */
const RINGS = {
  "rings.sm": `%chart Rings\nparallel All {\n${list(
    REGIONS,
    (region) =>
      `state R${region} {\n${list(STATES, (at) => `state S${region}x${at} { turn${region} S${region}x${(at + 1) % STATES} {} }`)}\n}`,
  )}\n}\nalways "one at a time" [!(in(S0x0) && in(S0x1))]\n`,
  "rings.pml": `byte at[${REGIONS}];\nactive proctype rings() {\ndo\n${list(
    REGIONS,
    (region) =>
      `:: d_step { at[${region}] = (at[${region}] + 1) % ${STATES}; assert(!(at[0] == 0 && at[0] == 1)) }`,
  )}\nod\n}\n`,
};

function requireOutput(cwd, [command, ...args], pattern) {
  const { stdout } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (!pattern.test(stdout)) throw new Error(`${args.join(" ")} printed:\n${stdout}`);
}

export function* proving(t) {
  const login = read(ROOT, "examples/login/Login.sm");
  const tests = login.match(/^test [^]*?^\}/gm);
  const folder = scratch(t, {
    ...RINGS,
    "many.sm": login.replace(/^test [^]*/m, "") + list(1000, (at) => tests[at % tests.length]),
  });
  const [verify, spin] = [whipCommand("verify", "rings.sm"), ["sh", "-c", SPIN]];
  const name = "a million situations against SPIN";
  requireOutput(folder, verify, /1000000 situations, 1 proved/);
  if (onPath("spin") && onPath("gcc")) {
    requireOutput(folder, spin, /1000000 states, stored/);
    const pairs = Array.from({ length: 5 }, () => [timeOf(folder, verify), timeOf(folder, spin)]);
    const [own, peer] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    yield {
      name,
      value: own / peer,
      most: 0.5,
      detail: `${own.toFixed(0)} ms / ${peer.toFixed(0)} ms`,
    };
  } else yield { name, skipped: "it needs spin and gcc" };
  yield { name: "their memory", value: peakMemoryOf(folder, verify), most: 500, unit: " MB" };

  const examples = ["login/Login.sm", "checkout/Checkout.sm"].map((file) =>
    join(ROOT, "examples", file),
  );
  yield {
    name: "verifying both examples",
    most: 5,
    ...againstBareNode(() => timeOf(folder, whipCommand("verify", "--strict", ...examples))),
  };
  yield {
    name: "1,000 tests",
    most: 20,
    ...againstBareNode(() => timeOf(folder, whipCommand("test", "many.sm")), 11),
  };
}
