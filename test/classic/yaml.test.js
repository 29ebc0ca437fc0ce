import test from "ava";
import { toProblem } from "../../build/diagnostics/problem.js";
import { readSource } from "../../build/compiler/read.js";

const HEAD = "name: Lamp\nstates: [ON, OFF]\n";
const bomb = `${HEAD}a0: &a0 [xxxxxxxxxx]\n${Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(", ")}]`).join("\n")}`;

for (const [text, expected] of [
  ["states: [A]\ntransitions: {}", "1:1 missing-key: This source has no name."],
  ["name: Lamp\nstaets: [A]\ntransitions: {}", "2:1 missing-key: This source has no states."],
  [`${HEAD}transitions:\n  ON: { flip: OF }`, "4:15 unknown-state: OF is not in states."],
  [
    `${HEAD}transitions:\n  ON:\n    flip: OFF\n    flip: ON`,
    "6:5 duplicate-key: flip is already a key, on line 5.",
  ],
  [`${HEAD}transitions:\n\tON: {}`, "4:1 syntax: YAML does not allow a tab as indent."],
  [
    `${HEAD}transitions:\n  ON: { turn-off: OFF }`,
    "4:9 invalid-name: turn-off is no identifier, so it cannot be a name.",
  ],
  [
    "name: ../x\nstates: [A]\ntransitions: {}",
    "1:7 invalid-name: ../x is no identifier, so it cannot be a name.",
  ],
  [
    "name: Lamp\nstates: [A, A]\ntransitions: {}",
    "2:13 duplicate-state: A is already written on line 2.",
  ],
  ["- a list", "1:1 wrong-shape: A source must be a map with name, states and transitions."],
  [bomb, "10:9 too-large: With its aliases written out, this is over the limit of 8 MB."],
  [
    `${HEAD}deep: ${"[".repeat(5000)}`,
    "3:207 too-deep: This is nested past the limit of 200 levels.",
  ],
]) {
  test(expected, async (t) => {
    const { machine, diagnostics } = await readSource("lamp.yml", text);
    const { line, column, code, message } = toProblem(
      diagnostics.find(({ severity }) => severity === "error"),
    );
    t.is(`${line}:${column} ${code}: ${message}`, expected);
    t.is(machine, undefined);
  });
}

test("a name is always text, the first state starts, and a transition to its own state stays", async (t) => {
  const { machine } = await readSource(
    "lamp.yaml",
    "name: NO\npackage: .\nstates: [ON, null, true]\ntransitions:\n  ON: { yes: null, no: ON }\n  null: { go: true }\n  true:\n",
  );
  t.deepEqual(
    [machine.name, machine.package, machine.initial, [...machine.states.keys()]],
    ["NO", [], "ON", ["ON", "null", "true"]],
  );
  t.deepEqual(
    machine.states.get("ON").transitions.map(({ next }) => next),
    [{ kind: "go", state: "null" }, { kind: "stay" }],
  );
});
