// Whatever values a chart is given, its snapshots restore them. A failure is shrunk to the smallest values that show it.
import assert from "node:assert/strict";
import test from "ava";
import fc from "fast-check";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { chartOf } from "../proving/support.js";

const chart = await chartOf(`%chart Store
record Item { name: String, weight: Double?, sizes: List<Int> }
var items: List<Item> = []
var weights: List<Double> = []
state Open { put(all: List<Item>, each: List<Double>) nil { items = all; weights = each } }`);

const double = fc.oneof(fc.constantFrom(0, -0, NaN), fc.double());
const item = fc.tuple(fc.string({ unit: "binary" }), fc.option(double), fc.array(fc.integer()));
// Short lists of few values often differ only in the sign of a zero, which `==` cannot see and a snapshot keeps.
const weights = fc.array(fc.constantFrom(0, -0, NaN), { maxLength: 1 });
const valuesOf = ({ status }) => [...status.variables.values()];

test("the snapshot that is given out after each event restores the same values", (t) => {
  const property = fc.property(
    fc.array(fc.tuple(fc.array(item, { maxLength: 2 }), weights), { minLength: 1 }),
    (events) => {
      let given;
      const runner = new ChartRunner(chart, { onSnapshot: (text) => (given = text) });
      for (const args of events) {
        runner.send({ name: "put", args });
        const restored = new ChartRunner(chart, {});
        assert.ok(restored.restore(given));
        assert.deepEqual(valuesOf(restored), args);
        assert.equal(restored.snapshot(), given);
      }
    },
  );
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});
