import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { wholeOf } from "../build/chart/model/children.js";
import { DEFAULT_MAX_SITUATIONS } from "../build/proving/search/pace.js";
import { verify as verdictsOf } from "../build/proving/verifying/verify.js";
import { FLOWS, USED_FILES } from "../test/proving/flows.js";
import { vagueChart } from "../test/proving/random-charts.js";
import { chartOf } from "../test/proving/support.js";
import { nestedHistories, separateRegions } from "../test/proving/wide-charts.js";
import { ROOT, read, scratch } from "../test/support/scratch.js";
import { onPath } from "../test/support/tools.js";
import { againstBareNode, median, peakMemoryOf, timeOf, whipCommand } from "./measure.js";

const SPIN = "spin -a rings.pml && gcc -O2 -DSAFETY -DBFS -DNOREDUCE -o pan pan.c && ./pan -w22";
const [REGIONS, STATES] = [6, 10];
const list = (length, make) => Array.from({ length }, (_, index) => make(index)).join("\n");

/** Each region is a ring that its own event turns. The property names them all, so that none can be left out. */
const RINGS = {
  "rings.sm": `%chart Rings\nparallel All {\n${list(
    REGIONS,
    (region) =>
      `state R${region} {\n${list(STATES, (at) => `state S${region}x${at} { turn${region} S${region}x${(at + 1) % STATES} {} }`)}\n}`,
  )}\n}\nalways "one at a time" [!(${list(REGIONS, (region) => `in(S${region}x0) && `)}in(S0x1))]\n`,
  "rings.pml": `byte at[${REGIONS}];\nactive proctype rings() {\ndo\n${list(
    REGIONS,
    (region) =>
      `:: d_step { at[${region}] = (at[${region}] + 1) % ${STATES}; assert(!(at[0] == 0 && at[0] == 1)) }`,
  )}\nod\n}\n`,
};

/** No method decides it, so its search goes on to the limit. */
const ENDLESS = `%chart Endless
var a: Int = 0
var b: Int = 0
state Counting { one nil { a += 1 }  other nil { b += 1 } }
always "p" [a * a != 2 * b * b + 3]
`;

function requireOutput(cwd, [command, ...args], pattern) {
  const { stdout } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (!pattern.test(stdout)) throw new Error(`${args.join(" ")} printed:\n${stdout}`);
}

export function* proving(t) {
  const login = read(ROOT, "examples/login/Login.sm");
  const tests = login.match(/^test [^]*?^\}/gm);
  const folder = scratch(t, {
    ...RINGS,
    "regions.sm": separateRegions(40),
    "histories.sm": nestedHistories(60),
    "endless.sm": ENDLESS,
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
      most: 0.3,
      detail: `${own.toFixed(0)} ms / ${peer.toFixed(0)} ms`,
    };
  } else yield { name, skipped: "it needs spin and gcc" };
  yield { name: "their memory", value: peakMemoryOf(folder, verify), most: 500, unit: " MB" };

  const endless = whipCommand("verify", "endless.sm");
  requireOutput(folder, endless, /1 undecided/);
  yield {
    name: "a search to its limit",
    value: timeOf(folder, endless) / 1000,
    most: 10,
    unit: " s",
  };
  yield { name: "its memory", value: peakMemoryOf(folder, endless), most: 500, unit: " MB" };

  for (const [title, most, files] of [
    [
      "verifying all the examples",
      60,
      [join(ROOT, "examples/{chat,checkout,login,onboarding,search}/*.sm")],
    ],
    ["40 independent regions", 20, ["regions.sm"]],
    ["60 nested histories", 20, ["histories.sm"]],
  ]) {
    const command = whipCommand("verify", "--strict", ...files);
    yield { name: title, most, ...againstBareNode(() => timeOf(folder, command), 11) };
  }
  yield {
    name: "1,000 tests",
    most: 20,
    ...againstBareNode(() => timeOf(folder, whipCommand("test", "many.sm")), 11),
  };
}

async function undecidedShare(charts) {
  const verdicts = [];
  for (const { source, files } of charts) {
    const chart = wholeOf(await chartOf(source, files));
    const { results } = await verdictsOf(chart, { maxSituations: DEFAULT_MAX_SITUATIONS });
    verdicts.push(...results.slice(0, chart.properties.length).map(({ verdict }) => verdict));
  }
  const open = verdicts.filter((verdict) => verdict === "undecided").length;
  return {
    value: (100 * open) / verdicts.length,
    unit: "%",
    detail: `${open} of ${verdicts.length}`,
  };
}

export async function* verdicts(t) {
  const flows = Object.values(FLOWS).map((body) => ({
    source: `%chart Flow${body}`,
    files: USED_FILES,
  }));
  const decidable = flows.filter(({ source }) => !/"(true|false):/.test(source));
  const times = decidable.map(({ source, files }) => {
    const folder = scratch(t, { "flow.sm": source, ...files });
    const measure = () =>
      timeOf(folder, whipCommand("verify", "flow.sm"), Number(source.includes('"broken:')));
    return againstBareNode(measure, 5).value;
  });
  yield { name: "a flow's properties, median", value: median(times), most: 20 };
  yield { name: "the same, the slowest flow", value: Math.max(...times), most: 20 };
  yield { name: "undecided, of those flows", most: 5, ...(await undecidedShare(flows)) };
  const random = Array.from({ length: 90 }, (_, seed) => vagueChart(seed));
  yield { name: "undecided, of hard random charts", most: 5, ...(await undecidedShare(random)) };
}
