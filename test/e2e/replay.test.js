// From a crash log to a failing test of the source.
import test from "ava";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { chartOf } from "../proving/support.js";
import { WHIP, ended, mustWhip, run, whip } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";

const PIN = `%chart Pin
%trace 50
var misses: Int = 0
secret var pin: String = ""
state Choosing { choose(text: String) [text.count == 4 && text.consistsOf("0123456789")] Asking { pin = text } }
state Asking {
    enter(secret text: String) [text == pin] Open {}
    enter [misses >= 2] Locked {}
    enter nil { misses += 1 }
}
state Locked {}
final Open {}
always "two misses lock it" [misses < 2 || in(Locked)]
`;

async function logOf(source, ...events) {
  const chart = new ChartRunner(await chartOf(source), { now: () => 1_700_000_000_000 });
  for (const [name, ...args] of events) chart.send({ name, args });
  return `FATAL\n${JSON.stringify({ trace: chart.trace() }).replaceAll("/", "\\/").replaceAll("=", "\\u003d")}\nat main`;
}
const RUN = [
  ["choose", "9753"],
  ["enter", "8642"],
  ["enter", "8643"],
  ["enter", "9753"],
];

test("a log becomes a test that fails, and the mended source differs from the trace", async (t) => {
  const log = await logOf(PIN, ...RUN);
  t.notRegex(log, /9753|864/);
  const folder = scratch(t, { "pin.sm": PIN, "crash.log": Buffer.from(log, "utf16le") });
  t.regex(
    await mustWhip(folder, "replay", "pin.sm", "crash.log"),
    /^enter\(hidden\)\n {2}a hidden value decides[^]*misses = 2[^]*state Open\n$/m,
  );
  const piped = await run(folder, "sh", [
    "-c",
    '"$0" "$1" replay pin.sm - --test < crash.log',
    process.execPath,
    WHIP,
  ]);
  t.like(piped, { code: 0, err: "" });
  write(folder, { "pin.sm": PIN + piped.out });
  ended(t, await whip(folder, "test", "pin.sm"), 1, /always "two misses lock it" does not hold/);
  edit(folder, "pin.sm", "misses >= 2", "misses >= 1");
  ended(
    t,
    await whip(folder, "replay", "pin.sm", "crash.log"),
    1,
    /at step 4\. The trace took enter nil in Asking, and no way was found/,
  );
});

test("a secret that no stand-in fits gets a marked placeholder", async (t) => {
  const source =
    "%chart Key\n%trace 5\nstate Shut { turn(secret n: Int) [n * 7 == 8638] Open {} }\nstate Open {}";
  const folder = scratch(t, { "key.sm": source, log: await logOf(source, ["turn", 1234]) });
  const { code, out, err } = await whip(folder, "replay", "key.sm", "log", "--test");
  t.is(code, 0);
  t.regex(out, /PLACEHOLDER: give n a value.*\n.*turn\(0\)/);
  t.regex(err, /warning placeholder/);
});

test("a trace of the format trace1 still replays, also after a rename", async (t) => {
  const chat = read(ROOT, "examples/chat/Chat.sm");
  const folder = scratch(t, {
    "chat.sm": chat.replaceAll("Connected", "Online").replace("state Online", "$& was Connected"),
    log: read(ROOT, "examples/chat/crash.log"),
  });
  t.regex(await mustWhip(folder, "replay", "chat.sm", "log"), /→ Online[^]*state Banned\n$/);
});

test("what is no whole trace of the chart is refused", async (t) => {
  const log = await logOf(PIN, ...RUN);
  const folder = scratch(t, { "pin.sm": PIN });
  for (const [text, message] of [
    ["nothing", /no line here that begins with trace1/],
    [log.slice(0, -40), /cut short or damaged/],
    [log.replace("choose", "chose"), /cut short or damaged/],
    [log.replace("trace1", "trace2"), /reads only traces of the format trace1/],
    [log.replace("trace1 Pin", "trace1 Pan"), /a trace of Pan, and not of Pin/],
    ["trace1 Pin +0 start ".repeat(200_000), /cut short or damaged/],
  ]) {
    write(folder, { log: text });
    ended(t, await whip(folder, "replay", "pin.sm", "log"), 2, message);
  }
  ended(t, await whip(folder, "replay", "pin.sm", "absent"), 2, /absent cannot be read/);
});
