// Seeded random charts that calculate, each written twice: for Whip, and as a question to Z3.
// Z3 is asked whether some run of a few steps, with any Ints from the host, breaks a property.
import { seeded } from "../support/random.js";
import { must } from "../support/run.js";
import { scratch } from "../support/scratch.js";

const [VARIABLES, STATES] = [
  ["a", "b", "c"],
  ["S0", "S1"],
];
const STEPS = 4;

const DEFINITIONS = `
(define-fun fit ((n Int)) Int (ite (> n 2147483647) 2147483647 (ite (< n (- 2147483648)) (- 2147483648) n)))
(define-fun quotient ((n Int) (d Int)) Int (ite (>= n 0) (div n d) (- (div (- n) d))))`;

/** A piece of code is its text in a chart, and what gives its term in SMT-LIB for the variables' terms. */
const leaf = (text) => [text, (names) => names[text] ?? text];
const joined =
  (inChart, inSmt) =>
  (...operands) => [
    inChart(...operands.map(([text]) => text)),
    (names) => inSmt(...operands.map(([, term]) => term(names))),
  ];
const infix = (sign, inSmt = (l, r) => `(${sign} ${l} ${r})`) =>
  joined((l, r) => `(${l} ${sign} ${r})`, inSmt);
const fitted = (sign) => infix(sign, (l, r) => `(fit (${sign} ${l} ${r}))`);
const [plus, minus, times] = ["+", "-", "*"].map(fitted);
const over = infix("/", (l, r) => `(quotient ${l} ${r})`);
const remainder = infix("%", (l, r) => `(- ${l} (* ${r} (quotient ${l} ${r})))`);
const least = joined(
  (l, r) => `${l}.min(${r})`,
  (l, r) => `(ite (< ${l} ${r}) ${l} ${r})`,
);
const most = joined(
  (l, r) => `${l}.max(${r})`,
  (l, r) => `(ite (> ${l} ${r}) ${l} ${r})`,
);
const absolute = joined(
  (n) => `${n}.abs`,
  (n) => `(fit (abs ${n}))`,
);
const [and, or] = [
  infix("&&", (l, r) => `(and ${l} ${r})`),
  infix("||", (l, r) => `(or ${l} ${r})`),
];
const compare = (sign, left, right) =>
  infix(sign, (l, r) => `(${sign === "==" ? "=" : sign} ${l} ${r})`)(left, right);
const [a, b, c, x, zero, one, two, three] = [..."abcx0123"].map(leaf);

/** Each keeps some relation, unless one of its comparisons is a little off. */
function randomMove({ chance, pick }) {
  const near = (sign, left, right) =>
    compare(chance(12) ? { "<": "<=", "<=": "<", ">": ">=", ">=": ">" }[sign] : sign, left, right);
  const isPositive = near(">=", x, zero);
  return pick([
    () => [isPositive, { a: zero, b: x, c: x }],
    () => [near("<", a, b), { a: plus(a, one) }],
    () => [near(">", a, zero), { a: minus(a, one) }],
    () => [and(isPositive, near("<=", x, b)), { a: plus(a, x), b: minus(b, x) }],
    () => [and(isPositive, near("<=", x, minus(b, a))), { a: plus(a, x) }],
    () => [and(isPositive, near("<=", plus(a, x), b)), { a: plus(a, x) }],
    () => [isPositive, { b: plus(b, x), c: plus(c, x) }],
    () => [near(">=", x, a), { b: x }],
    () => [isPositive, { a: least(x, b) }],
    () => [near("<=", x, b), { a: most(x, zero) }],
    () => [near(">=", b, zero), { a: pick([over, remainder])(b, pick([two, three])) }],
    () => [near("<=", x, zero), { a: pick([over, remainder])(x, two), b: absolute(x) }],
    () => [near("<=", a, over(b, two)), { a: times(a, two) }],
    () => [near("<", zero, x), { a: b, b: plus(b, one) }],
  ])();
}

function randomProperty({ chance, pick }) {
  const claim = pick([
    compare("<=", a, b),
    compare("<=", a, b),
    compare("<=", a, c),
    compare("<=", b, c),
    compare(">=", a, zero),
    compare(">=", b, zero),
    compare("==", plus(a, b), c),
    or(compare("<", a, b), compare("==", a, zero)),
  ]);
  return chance(25) ? or(["in(S0)", ({ state }) => `(= ${state} 0)`], claim) : claim;
}

function questionFor(moves, properties) {
  const namesAt = (step) =>
    Object.fromEntries([...VARIABLES, "x", "state"].map((name) => [name, `${name}${step}`]));
  const taken = ({ from, to, guard, assigned }, step) => {
    const [names, next] = [namesAt(step), namesAt(step + 1)];
    const enabled = `(= ${names.state} ${from}) ${guard[1](names)}`;
    for (const [name, [, term]] of Object.entries(assigned)) names[name] = term(names);
    return `(and ${enabled} (= ${next.state} ${to}) ${VARIABLES.map((name) => `(= ${next[name]} ${names[name]})`).join(" ")})`;
  };
  const stays = (step) =>
    `(and ${[...VARIABLES, "state"].map((name) => `(= ${name}${step} ${name}${step + 1})`).join(" ")})`;
  const steps = Array.from({ length: STEPS }, (_, step) => step);
  return [
    DEFINITIONS,
    ...[...steps, STEPS].flatMap((step) =>
      Object.values(namesAt(step)).map((name) => `(declare-const ${name} Int)`),
    ),
    "(assert (= 0 a0 b0 c0 state0))",
    ...steps.map(
      (step) =>
        `(assert (and (= x${step} (fit x${step})) (or ${stays(step)} ${moves.map((move) => taken(move, step)).join(" ")})))`,
    ),
    ...properties.map(
      ([, term]) => `(push) (assert (not ${term(namesAt(STEPS))})) (check-sat) (pop)`,
    ),
  ].join("\n");
}

/** Z3 answers `sat` for each property that a run breaks. */
export function calculatingTwins(seed) {
  const random = seeded(seed);
  const moves = random.times(3, 4, (index) => {
    const [guard, assigned] = randomMove(random);
    return {
      event: `e${index}`,
      from: index < 2 ? index : random.below(2),
      to: index === 0 ? 1 : random.below(2),
      guard,
      assigned,
    };
  });
  const properties = random.times(3, 3, () => randomProperty(random));
  const transition = ({ event, to, guard, assigned }) =>
    `${event}(x: Int) [${guard[0]}] ${STATES[to]} { ${Object.entries(assigned)
      .map(([name, [text]]) => `${name} = ${text}`)
      .join("; ")} }`;
  const chart = `%chart Flow
${VARIABLES.map((name) => `var ${name}: Int = 0`).join("\n")}
${STATES.map(
  (name, index) =>
    `state ${name} {\n${moves
      .filter(({ from }) => from === index)
      .map(transition)
      .join("\n")}\n}`,
).join("\n")}
${properties.map(([text], index) => `always "p${index}" [${text}]`).join("\n")}`;
  return { chart, question: questionFor(moves, properties) };
}

/** The answer to each `check-sat`. */
export async function askZ3(t, question) {
  const output = await must(scratch(t, { "question.smt2": question }), "z3", ["question.smt2"]);
  return output.trim().split(/\s+/);
}
