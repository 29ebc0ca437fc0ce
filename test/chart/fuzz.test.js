// FUZZ_SEEDS=0-99999 runs more.
import test from "ava";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { tokenizeChart } from "../../build/chart/syntax/lexer.js";
import { parseChart } from "../../build/chart/syntax/parse.js";
import { decode } from "../../build/syntax/decode.js";
import { readSource } from "../../build/compiler/read.js";
import { printTree } from "../../build/syntax/tree.js";
import { FORMATS, targetFor } from "../../build/compiler/registry.js";
import { renderMachine } from "../../build/compiler/render.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { readWith } from "../proving/support.js";
import { seeded } from "../support/random.js";
import { ROOT, read } from "../support/scratch.js";
import { randomChart, randomScript } from "./conformance/charts.js";
import { damaged } from "./conformance/damage.js";
import { runReference } from "./conformance/reference.js";

const [FIRST, LAST] = (process.env.FUZZ_SEEDS ?? "0-1499").split("-").map(Number);
const tokensOf = (text) => tokenizeChart(text).map(({ leading, text: word }) => leading + word);
const SAMPLES = [
  `${read(ROOT, "examples/login/Login.sm")}always "a" [attempts < 4]\ntest "b" { given looksLikeEmail = true; back; wait 1s; checkCode.done(true) expect in(Form) }`,
  read(ROOT, "examples/checkout/Checkout.sm"),
  read(ROOT, "examples/chat/Chat.sm"),
  read(ROOT, "examples/search/Search.sm"),
  randomChart(3).source,
].map(tokensOf);
const ODD = [
  "{",
  "}",
  "(",
  "]",
  '"',
  "/*",
  "%",
  "%map",
  "%import",
  "nil",
  "any",
  "[]",
  "??",
  "-",
  "1e999",
  "\u201C",
  "\u{1F600}",
  "\0",
  " state",
  " final",
  " history",
  " Default",
];

function mutant(seed, samples = SAMPLES) {
  const { below, pick, times } = seeded(seed);
  const tokens = [...pick(samples)];
  times(1, 2, () => {
    const at = 1 + below(tokens.length - 1);
    const isName = (token) =>
      /\s[A-Z]\w*$/.test(token) === /\s[A-Z]\w*$/.test(tokens[at] ?? "") && /\w$/.test(token);
    const put = pick([
      [],
      [pick(ODD)],
      [pick(tokens)],
      [pick(tokens.filter(isName))],
      [pick(tokens.filter(isName))],
      tokens.slice(at, at + below(12)),
    ]);
    tokens.splice(at, below(3), ...put);
  });
  return tokens.join("");
}

const IDLE_WORLD = {
  call: () => 0,
  launch: () => () => {},
  now: () => 0,
  schedule: () => () => {},
  log() {},
};

test("a mutated chart prints back, and ends in code or in a diagnostic with a place and a remedy", async (t) => {
  t.timeout(3600_000);
  const targets = await Promise.all(FORMATS.filter((format) => format !== "svg").map(targetFor));
  let accepted = 0;
  for (let seed = FIRST; seed <= LAST; seed++) {
    const text = mutant(seed);
    const { machine, diagnostics } = await readSource("a.sm", text);
    const isRead = !diagnostics.some(({ code }) => code === "encoding");
    if (isRead && printTree(parseChart(decode("a.sm", text)).tree) !== text)
      return t.fail(`Seed ${seed} prints back otherwise:\n${text}`);
    const unhelpful = diagnostics.find(({ span, hint }) => !span || !hint);
    if (unhelpful) return t.fail(`Seed ${seed}: ${unhelpful.message}\n${text}`);
    if (!machine) continue;
    accepted++;
    await renderMachine(machine, targets[seed % targets.length]);
  }
  t.true(accepted > (LAST - FIRST) / 30, `${accepted} were accepted`);
});

test("a mutated parent or child ends in a diagnostic with a place, or in code and verdicts", async (t) => {
  t.timeout(3600_000);
  const targets = await Promise.all(FORMATS.filter((format) => format !== "svg").map(targetFor));
  const names = ["Onboarding.sm", "Confirm.sm", "Account.sm"];
  const whole = Object.fromEntries(
    names.map((name) => [name, read(ROOT, "examples/onboarding", name)]),
  );
  let accepted = 0;
  for (let seed = FIRST; seed <= LAST; seed += 3) {
    const name = names[seed % 2];
    const files = { ...whole, [name]: mutant(seed, [tokensOf(whole[name])]) };
    const { machine, diagnostics } = await readWith(files["Onboarding.sm"], files);
    const unhelpful = diagnostics.find(({ span, hint }) => !span || !hint);
    if (unhelpful) return t.fail(`Seed ${seed}: ${unhelpful.message}\n${files[name]}`);
    if (!machine) continue;
    accepted++;
    await renderMachine(machine, targets[accepted % targets.length]);
    runTests(machine);
  }
  t.true(accepted > (LAST - FIRST) / 90, `${accepted} were accepted`);
});

test("a damaged snapshot either changes nothing, or gives a chart whose own snapshot restores", async (t) => {
  const verdicts = new Set();
  for (let seed = 0; seed < 20; seed++) {
    const sample = randomChart(seed);
    const { machine } = await readSource("a.sm", sample.source);
    const snapshots = (await runReference(sample, randomScript(seed), false)).trace
      .filter((line) => line.startsWith("snapshot "))
      .map((line) => line.slice(9));
    for (let round = 0; round < 100 && snapshots.length > 0; round++) {
      const text = damaged(snapshots[round % snapshots.length], round);
      const chart = new ChartRunner(machine, IDLE_WORLD);
      const before = chart.status;
      const isRestored = chart.restore(text);
      verdicts.add(isRestored);
      if (!isRestored)
        t.deepEqual(
          [chart.snapshot(), [...chart.status.variables.values()]],
          ["", [...before.variables.values()]],
          text,
        );
      else if (chart.snapshot() !== "")
        t.true(new ChartRunner(machine, IDLE_WORLD).restore(chart.snapshot()), text);
    }
  }
  t.is(verdicts.size, 2);
});
