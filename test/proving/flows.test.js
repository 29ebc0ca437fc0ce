import test from "ava";
import { wholeOf } from "../../build/chart/model/children.js";
import { verify } from "../../build/proving/verifying/verify.js";
import { FLOWS, USED_FILES } from "./flows.js";
import { METHODS, isProvedBy } from "./methods.js";
import { chartOf, pasted } from "./support.js";

for (const [name, body] of Object.entries(FLOWS))
  test(name, async (t) => {
    const source = `%chart Flow${body}`;
    const { results } = await verify(await chartOf(source, USED_FILES), { maxSituations: 20_000 });
    for (const { kind, title, verdict, message, run } of results.filter((each) => each.title)) {
      t.is(verdict, /^(proved|broken)/.exec(title)?.[0] ?? "undecided", `${title}: ${message}`);
      if (!run) continue;
      // An earlier `always` may fail on the way.
      const alone = source.replace(/^always "(.*?)".*$/gm, (line, own) =>
        own === title ? line : "",
      );
      t.is(
        (await pasted(alone, run, USED_FILES)).verdict,
        kind === "always" ? "failed" : "passed",
        title,
      );
    }
  });

for (const method of Object.keys(METHODS))
  test(`by ${method} alone, no false property of these flows is proved`, async (t) => {
    for (const [name, body] of Object.entries(FLOWS)) {
      const chart = wholeOf(await chartOf(`%chart Flow${body}`, USED_FILES));
      for (const property of chart.properties.filter(({ title }) => /^(broken|false)/.test(title)))
        t.false(await isProvedBy(method, chart, property), `${name}: ${property.title}`);
    }
  });

async function resultOf(name, title) {
  const chart = await chartOf(`%chart Flow${FLOWS[name]}`);
  return (await verify(chart, { maxSituations: 20_000 })).results.find((each) =>
    each.title?.includes(title),
  );
}

test("an undecided verdict names its cause, and what would help", async (t) => {
  t.regex(
    (await resultOf("a price times a count", "a share")).message,
    /total \/ people.*Keep the result in a variable/,
  );
  t.regex(
    (await resultOf("recent searches", "none is kept twice")).message,
    /unique.*lists of up to three items/,
  );
});

test("a verdict says what it assumes, and when a run needs a query to change its mind", async (t) => {
  t.regex(
    (await resultOf("retries under one time-out", "it ends")).message,
    /each task ends.*go quiet/,
  );
  t.regex(
    (await resultOf("retries under one time-out", "just in time")).message,
    /app is running.*on time/,
  );
  t.regex(
    (await resultOf("two timers that are due together", "the first written")).message,
    /clock/,
  );
  t.regex(
    (await resultOf("a query that would have to change its mind", "never paid")).message,
    /isOnline to give two answers/,
  );
});

test("a run marks its cycle, its end, and a timer that is late", async (t) => {
  const stepsOf = async (name, title) => (await resultOf(name, title)).run.steps.join("; ");
  t.regex(
    await stepsOf("retries whose count is reset", "it gives up"),
    /^go; \/\/ .* repeat for ever\.; (fetch\.failed; ){4}wait 1min$/,
  );
  t.regex(
    await stepsOf("a flow that ends while something is owed", "it is saved"),
    /^type; close; \/\/ Nothing more/,
  );
  t.regex(
    await stepsOf("an event that overtakes a late timer", "the short way"),
    /^go; \/\/ 10s pass.*; tap; fire "B1"$/,
  );
});
