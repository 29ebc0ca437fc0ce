// Typed failures, streams and repeatable work, in a chart's own tests and proofs.
import test from "ava";
import { changedSnapshotsOf } from "../../build/chart/model/changed-snapshots.js";
import { compareBehaviour } from "../../build/proving/comparing/behaviour.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { loadSource, render } from "../../dist/index.js";
import { chartOf, pasted, verified } from "../proving/support.js";
import { hasProblems } from "../support/problems.js";

const TOP = "%chart Flow\nenum Why { offline, banned }\naction say(text: String)\n";

/** What each of the source's tests says, or "passed". */
async function verdictsOf(body) {
  return runTests(await chartOf(TOP + body)).results.map(
    ({ verdict, message }) => message ?? verdict,
  );
}

const FEED = `var sum: Int = 0
var why: Why? = nil
stream feed(): Int fails Why
state Live {
    Run feed()
    feed.opened Open {}
    feed.item(n: Int) [n > 0] nil { sum += n }
    feed.done Over {}
    feed.failed(reason: Why?) Over { why = reason }
    state Opening {}
    state Open {}
}
state Over {}
`;

test("a stream opens, gives items and ends, in that order", async (t) => {
  t.deepEqual(
    await verdictsOf(`${FEED}
test "a" { feed.opened  feed.item(2)  feed.item(-1)  feed.item(3)  expect in(Open) && sum == 5  feed.done  expect in(Over) }
test "b" { feed.failed(Why.banned)  expect why == Why.banned }
test "c" { feed.opened  feed.failed  expect in(Over) && why == nil }
test "d" { feed.opened  restart  expect in(Over) && why == nil }
test "e" { feed.item(1) }
test "f" { feed.opened  feed.opened }
test "g" { feed.opened  feed.done  feed.item(1) }`),
    [
      ...Array(4).fill("passed"),
      "feed is not open yet, so feed.opened must come first.",
      "feed is open already.",
      "feed is not running.",
    ],
  );
});

const MIXED = `var n: Int = 1
repeatable task load(n: Int)
repeatable task watch()
task pay()
parallel All {
    state A { Run load(n) load.failed nil { say("load failed") } }
    state B { Run pay() pay.failed nil { n = 2; say("pay failed"); raise leave } }
    state C { state Watching { Run watch() watch.failed nil {} leave Gone {} } state Gone {} }
}
`;

test("a restore fails the other tasks first, and then repeats those whose states are left, with new arguments", async (t) => {
  t.deepEqual(
    await verdictsOf(`${MIXED}
test "a" { called load(1)  restart  called say("pay failed")  called load(2)  load.done }
test "b" { restart  watch.done }
test "c" { load.done  restart  load.done }`),
    ["passed", "watch is not running.", "load is not running."],
  );
});

test("verify knows reasons, items and restarts, and its runs fail as tests", async (t) => {
  const source = `${TOP}${FEED.replace("sum += n", "sum = n.min(9)")}
always "a" [sum == 0 || !in(Opening)]
always "b" [why != Why.banned]
always "c" [sum == 0]`;
  const { results } = await verified(source);
  t.deepEqual(
    results.slice(0, 3).map(({ verdict, run }) => [verdict, run?.steps.join("; ")]),
    [
      ["proved", undefined],
      ["broken", "feed.failed(Why.banned)"],
      ["broken", "feed.opened; feed.item(1)"],
    ],
  );
  t.regex((await pasted(source, results[2].run)).message, /^always "c" does not hold/);

  const reopens = `${TOP}var opens: Int = 0
repeatable stream feed(): Int
state Live { Run feed()  feed.opened [opens < 2] nil { opens += 1 }  feed.failed nil {} }
always "once" [opens < 2]`;
  t.deepEqual((await verified(reopens)).results[0].run.steps, [
    "feed.opened",
    "restart",
    "feed.opened",
  ]);
});

test("diff sees a task become repeatable, and a reason be handled another way", async (t) => {
  const compare = async (before, after) => {
    const charts = [await chartOf(TOP + before), await chartOf(TOP + after)];
    const { verdict, run } = await compareBehaviour(charts, { maxSituations: 5000 });
    return [verdict, run?.steps.join("; "), ...changedSnapshotsOf(...charts)];
  };
  t.deepEqual(await compare(FEED, FEED.replace("n > 0", "0 < n")), ["same", undefined]);
  t.deepEqual(await compare(FEED, FEED.replace("stream", "repeatable stream")), [
    "different",
    "restart",
    "the task feed of Live runs again, where it used to fail",
  ]);
  t.deepEqual(
    await compare(
      FEED,
      FEED.replace("why = reason", "why = if (reason == Why.banned) nil else reason"),
    ),
    ["different", "feed.failed(Why.banned)"],
  );
  t.is(
    (await compare(FEED, FEED.replace("stream", "task").replace(/feed\.(opened|item).*/g, "")))[0],
    "undecided",
  );
});

for (const [body, ...expected] of [
  [
    "task f() fails <|>Int\nstate A {}",
    "invalid-type: A task fails with an enum or a record, and Int is neither.",
  ],
  ["task f() fails <|>Wyh\nstate A {}", "unknown-type: There is no type Wyh. Did you mean Why?"],
  ["stream f(<|>)\nstate A {}", "syntax: A stream needs the type of its items."],
  [
    "task f()\nRun f() f.failed(<|>why: Why?) nil {} f.failed nil {}\nstate A {}",
    "event-signature: f gives no reason when it fails.",
  ],
  [
    "task f() fails Why\nRun f() <|>f.failed(why: Why) nil {}\nstate A {}",
    "event-signature: The reason is one Why?, which is nil for any other error.",
  ],
  ["task f(): Int\nRun f() f.<|>item nil {}\nstate A {}", "unknown-name: f has no outcome item."],
  [
    "stream f(): Int\nRun f() f.done(<|>n: Int) nil {}\nstate A {}",
    "event-signature: This trigger has no parameters.",
  ],
  // These words still begin transitions.
  [
    "task f(): Int\nfails stream {}\nstream task {}\nrepeatable task {}\nstate stream {}\nstate task {}",
  ],
])
  test(body, (t) => hasProblems(t, TOP + body, expected));

test("a new type gives way to one of the source's", async (t) => {
  const source = `${TOP}enum WhyException { a }\nenum WhyError { a }\nenum Source { a }\n${FEED}`;
  for (const [format, ...names] of [
    ["kotlin", "class WhipWhyException("],
    ["java", "class WhipWhyException ", "CompletableFuture<WhipSource<Integer>> feed"],
    ["ts", "class FlowWhipWhyError "],
    ["python", "class FlowWhipWhyError("],
  ]) {
    const [{ content }] = (await render(await loadSource("a.sm", source), format)).files;
    for (const name of names) t.true(content.includes(name), name);
  }
});
