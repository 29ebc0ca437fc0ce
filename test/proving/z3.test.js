import { contradict } from "../../build/proving/relations/elimination.js";
import { notPositive } from "../../build/proving/relations/sums.js";
import { seeded } from "../support/random.js";
import { testWith } from "../support/test-with.js";
import { isProvedBy } from "./methods.js";
import { askZ3, calculatingTwins } from "./smt.js";
import { chartOf, seedsUpTo, verified } from "./support.js";

const NAMES = ["p", "q", "r", "s"];

function randomSum({ chance, pick }) {
  const factors = NAMES.flatMap((name) =>
    chance(45) ? [[name, BigInt(pick([-3, -2, -1, -1, 1, 1, 2, 4]))]] : [],
  );
  return {
    factors: new Map(factors),
    constant: BigInt(pick([-3, -1, 0, 0, 1, 1, 2, 5, 2 ** 53 - 1, 1 - 2 ** 53])),
  };
}

function inSmt({ factors, constant }) {
  const number = (value) => (value < 0n ? `(- ${-value})` : `${value}`);
  return `(<= (+ 0 ${number(constant)} ${[...factors].map(([name, factor]) => `(* ${number(factor)} ${name})`).join(" ")}) 0)`;
}

testWith("z3")(
  "inequalities that are found to contradict each other have no solution for Z3",
  async (t) => {
    const systems = seedsUpTo(1000).map((seed) => {
      const random = seeded(seed);
      return random.times(3, 8, () => randomSum(random));
    });
    const answers = await askZ3(
      t,
      [
        ...NAMES.map((name) => `(declare-const ${name} Int)`),
        ...systems.map(
          (sums) => `(push) (assert (and ${sums.map(inSmt).join(" ")})) (check-sat) (pop)`,
        ),
      ].join("\n"),
    );
    const found = systems.map((sums) => contradict(sums.map(notPositive), () => {}));
    t.deepEqual(
      found.flatMap((isFound, seed) => (isFound && answers[seed] !== "unsat" ? seed : [])),
      [],
    );
    const missed = answers.filter((answer, seed) => answer === "unsat" && !found[seed]);
    t.true(found.filter(Boolean).length > 300 && missed.length < 20, `${missed.length} missed`);
  },
);

testWith("z3")(
  "on random charts that calculate, Z3 finds no run that breaks a proved property",
  async (t) => {
    const seen = { proved: 0, broken: 0, undecided: 0 };
    for (const seed of seedsUpTo(process.env.CI ? 60 : 20)) {
      const { chart, question } = calculatingTwins(seed);
      const [answers, { results }] = [await askZ3(t, question), await verified(chart, 5000)];
      const bound = await chartOf(chart);
      for (const [index, answer] of answers.entries()) {
        const { verdict } = results[index];
        seen[verdict]++;
        if (verdict === "proved" || (await isProvedBy("relations", bound, bound.properties[index])))
          t.is(answer, "unsat", `p${index}, seed ${seed}\n${chart}`);
      }
    }
    t.log(seen);
    t.true(seen.proved > 10 && seen.broken > 10 && seen.undecided < seen.proved / 4);
  },
);
