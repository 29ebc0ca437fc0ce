import test from "ava";
import { importTool } from "../support/tools.js";
import { imported } from "./support.js";

const importOf = (config) => imported("flow.json", JSON.stringify(config, undefined, 1));

test("a machine as Stately's editor exports it", async (t) => {
  const { text, warnings } = await importOf({
    id: "Sign in",
    description: "Two lines\n%chart Other",
    context: { tries: 0, name: "", user: null, place: { x: 1.5 }, tags: [] },
    initial: "Form",
    states: {
      Form: {
        initial: "idle",
        on: {
          "user.submit": [
            { target: "Checking in", guard: { type: "is valid" } },
            { target: "Form" },
          ],
        },
        states: { idle: { tags: ["calm"] } },
      },
      "Checking in": {
        initial: "idle",
        entry: { type: "track", params: { event: "check" } },
        invoke: { id: "check", input: {}, src: "check", onDone: { target: "final" } },
        after: { 5000: "Form.idle", patience: { target: "#Sign in.Form", actions: ["track"] } },
        states: { idle: { on: { again: "idle" } } },
      },
      final: { type: "final" },
    },
  });
  t.is(
    text,
    `// Two lines
// %chart Other
%chart SignIn

record PlaceData { x: Double }

// The type is a guess.
var tries: Int = 0
var name: String = ""
// The type is a guess.
var user: String? = nil
// The type is a guess.
var place: PlaceData = PlaceData(1.5)
// The type is a guess.
var tags: List<String> = []

query isValid(): Bool
// The types of its parameters are guesses.
action track(event: String)
query patience(): Int
action trackAction()
task check()

state Form {
    userSubmit [isValid()] CheckingIn {}
    userSubmit FormIdle {}

    // Tags: calm
    state FormIdle {}
}

state CheckingIn {
    Entry { track("check") }
    Run check()
    after(5s) FormIdle {}
    after(patience() ms) Form { trackAction() }
    check.done finalState {}

    state CheckingInIdle {
        again nil {}
    }
}

final finalState {}
`,
  );
  t.regex(warnings[0].message, /JSON has none of a machine's functions/);
  t.true(warnings.some(({ message }) => message.includes("If check fails")));
});

const withState = (state) => ({ initial: "a", states: { a: state, b: {} } });
const regions = { states: { x: { on: { go: "y" } }, y: {} }, type: "parallel" };

for (const [state, reason, at] of [
  [{ on: { go: { target: "b", cond: "ok", guard: "ok" } } }, /key cond/, '"cond"'],
  [{ entry: { type: "xstate.raise" } }, /built-in xstate\.raise/, '"entry"'],
  [{ invoke: { src: { id: "inner" } } }, /no name/, '"invoke"'],
  [{ on: { go: "c" } }, /target c/, '"go"'],
  [{ states: { x: {} } }, /initial names none/, '"a": {'],
  [{ always: { actions: "spin" } }, /always that stays/, '"always"'],
  [{ ...regions, entry: "hello" }, /all regions of a/, '"go"'],
  [
    { after: { 5: "b" }, initial: "x", states: { x: { on: { "*": {} } } } },
    /own events of a/,
    '"*"',
  ],
  [{ on: ["go"] }, /should be an object/, '"on"'],
  [{ type: "final", on: { go: "b" } }, /final state holds only/, '"go"'],
])
  test(`refuses, with its line: ${JSON.stringify(state)}`, async (t) => {
    const lines = JSON.stringify(withState(state), undefined, 1).split("\n");
    const { refusals } = await importOf(withState(state));
    t.regex(refusals[0], new RegExp(`^${lines.findIndex((line) => line.includes(at)) + 1}: `));
    t.regex(refusals[0], reason);
  });

test("a file that is no machine is refused", async (t) => {
  for (const text of [
    "",
    "{",
    "[]",
    "7",
    "null",
    "{}",
    '{"states":7}',
    "createMachine({})",
    "[".repeat(100_000),
  ])
    t.regex((await imported("a.json", text)).refusals[0], /^1: /, text.slice(0, 20));
});

test("a whole machine's JSON is told from its config's, which may have lost a guard", async (t) => {
  const config = withState({ on: { pay: [{ target: "b", guard: () => false }, { target: "a" }] } });
  for (const tool of ["xstate", "xstate4"]) {
    const machine = (await importTool(tool)).createMachine({
      ...config,
      predictableActionArguments: true,
    });
    t.regex(
      (await importOf(machine)).refusals.join(),
      /^1: This is JSON.stringify\(machine\)[^,]*, [^,]*$/,
    );
  }
  t.regex((await importOf(config)).warnings[1].message, /has no guard.*JSON has lost it/);
});

test("version 4's JSON is read as version 4", async (t) => {
  const { text } = await importOf({
    ...{ predictableActionArguments: true, preserveActionOrder: true, tsTypes: {}, schema: {} },
    ...withState({ after: { 5: "b" }, on: { again: { target: "a", cond: "isOn" } } }),
  });
  t.regex(text, /again \[isOn\(\)\] a \{\}/);
});
