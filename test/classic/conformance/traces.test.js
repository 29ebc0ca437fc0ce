import test from "ava";
import { LANGUAGES } from "../../support/languages.js";
import { scratch } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";
import { EXPRESSIONS } from "./expressions.js";
import { MACHINE_COUNT, PROFILES, compile, disagreements, machinesUpTo } from "./harness.js";
import { randomScript } from "./machines.js";
import { bitsOf, referenceTrace } from "./reference.js";

const machines = machinesUpTo(MACHINE_COUNT);

test.serial("every operator, nesting and kind of string has its defined value", async (t) => {
  const trace = await referenceTrace(EXPRESSIONS.source, EXPRESSIONS.script);
  t.deepEqual(
    trace.filter((line) => !/^(>|at) /.test(line)),
    EXPRESSIONS.calls,
  );
});

test.serial("the random machines and scripts reach every kind of behaviour", async (t) => {
  const random = machines.slice(1);
  const traces = await Promise.all(
    random.flatMap((machine) =>
      ["common", "unstarted", "throwing", "jumping"].flatMap((kind) =>
        [PROFILES.kotlin, PROFILES.java].map((profile) =>
          referenceTrace(machine.source, randomScript(machine, kind, profile), profile),
        ),
      ),
    ),
  );
  const seen = traces.flat().join("\n");
  for (const line of [
    "ask",
    "fire",
    "text",
    "amount",
    "color",
    "data parcel",
    "wide",
    "int 2147483647",
    "int -2147483648",
    `amount ${bitsOf(NaN)}`,
    "text f09f9880",
    "beforeLeave",
    "afterEnter -",
    "unhandled -",
    "unhandled Main",
    "misuse",
    "thrown",
    "restored 0",
    "restored 1",
    "at \\S+/\\S+/",
  ]) {
    t.regex(seen, new RegExp(`^${line}`, "m"));
  }
  const sources = random.map(({ source }) => source).join("\n");
  for (const form of [
    /^Default \{/m,
    /^ {2}Default /m,
    /\/push\(/,
    / push\(/,
    /pop\(\w+, /,
    /jump\(/,
    / nil \{/,
    /Entry/,
    /Exit/,
    /mptyStateStack/,
    /(number|wide)\(\) [<>=!]+ (ratio\(\)|amount)/,
    /word\(\) [<>]/,
  ])
    t.regex(sources, form);
});

for (const language of LANGUAGES) {
  testWith(...language.needs)(
    `${language.name} gives the interpreter's traces for ${MACHINE_COUNT} random machines`,
    async (t) => {
      t.timeout(40 * 60_000);
      const traceOf = await compile(language, scratch(t), machines);
      t.deepEqual((await disagreements(language, machines, traceOf)).slice(0, 2), []);
    },
  );
}
