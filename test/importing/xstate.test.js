import test from "ava";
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
  t.regex(warnings[0].message, /If check fails/);
});

const withState = (state) => ({ initial: "a", states: { a: state, b: {} } });
const regions = { states: { x: { on: { go: "y" } }, y: {} }, type: "parallel" };

for (const [state, reason, at] of [
  [{ on: { go: { target: "b", cond: "ok" } } }, /key cond/, '"cond"'],
  [{ entry: { type: "xstate.raise" } }, /built-in xstate\.raise/, '"entry"'],
  [{ invoke: { src: { id: "inner" } } }, /no name/, '"invoke"'],
  [{ on: { go: "c" } }, /target c/, '"go"'],
  [{ type: "final", output: 1 }, /key output/, '"output"'],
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
