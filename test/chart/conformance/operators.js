// Charts that hold every operator inside every other, on each side and for each type. They have the events and
// the host of the random charts, so the same drivers run them.
import { seeded } from "../../support/random.js";
import { DECLARATIONS } from "./code.js";

/** Each type has three variables with this name and a digit, and this is their first value. */
const PLAIN_TYPES = {
  Int: ["whole", "1"],
  Double: ["real", "0.5"],
  String: ["word", '"a"'],
  Bool: ["flag", "true"],
  Color: ["shade", "Color.red"],
  Item: ["item", 'Item("", 0, 1, Color.red)'],
  "List<Int>": ["numbers", "[1]"],
};
const TYPES = Object.fromEntries(
  Object.entries(PLAIN_TYPES).flatMap(([type, [name, initial]]) => [
    [type, [name, initial]],
    [`${type}?`, [`${name}OrNil`, "nil"]],
  ]),
);

const operator = (result, operands, print) => ({ result, operands, print });
const infix = (signs, left, right, result) =>
  signs.split(" ").map((sign) => operator(result, [left, right], (a, b) => `${a} ${sign} ${b}`));

const OPERATORS = [
  operator("Bool", ["Bool"], (a) => `!${a}`),
  ...["Int", "Double"].flatMap((type) => [
    operator(type, [type], (a) => `-${a}`),
    ...infix(type === "Int" ? "+ - * / %" : "+ - * /", type, type, type),
    ...infix("< <= > >=", type, type, "Bool"),
  ]),
  ...infix("- /", "Int", "Double", "Double"),
  ...infix("* +", "Double", "Int", "Double"),
  ...["String", "List<Int>"].flatMap((type) => infix("+", type, type, type)),
  ...infix("&& ||", "Bool", "Bool", "Bool"),
  ...Object.keys(TYPES).flatMap((type) => infix("== !=", type, type, "Bool")),
  ...Object.keys(PLAIN_TYPES).flatMap((type) => [
    ...infix("??", `${type}?`, type, type),
    ...infix("??", `${type}?`, `${type}?`, `${type}?`),
    operator("Bool", [`${type}?`], (a) => `${a} == nil`),
  ]),
  operator("Int", ["List<Int>"], (a) => `${a}.count`),
  ...Object.entries({ sku: "String", count: "Int", weight: "Double?", color: "Color" }).map(
    ([field, type]) => operator(type, ["Item"], (a) => `${a}.${field}`),
  ),
  operator("List<Int>", ["Int", "Int"], (a, b) => `[${a}, ${b}]`),
  operator("Item", ["String", "Int", "Double?", "Color"], (...all) => `Item(${all.join(", ")})`),
  operator("Int", ["Int"], (a) => `pick(${a})`),
  operator("Bool", ["Int"], (a) => `ask(${a})`),
];

/** A `T` fits where a `T?` is needed too, which is an operator that nobody writes. */
const fits = (inner, wanted) => inner.result === wanted || `${inner.result}?` === wanted;

/** A comparison with nil, or `??`, needs a left side that may be nil. */
const needsOptional = (outer, side) => side === 0 && /\?\?|nil/.test(outer.print("", ""));

export const NESTINGS = OPERATORS.flatMap((outer) =>
  outer.operands.flatMap((wanted, side) =>
    OPERATORS.filter((inner) =>
      needsOptional(outer, side) ? inner.result === wanted : fits(inner, wanted),
    ).map((inner) => {
      let leaves = 0;
      const leaf = (type) => TYPES[type][0] + (leaves++ % 3);
      const operands = outer.operands.map((type, index) =>
        index === side ? `(${inner.print(...inner.operands.map(leaf))})` : leaf(type),
      );
      return { type: outer.result, text: outer.print(...operands) };
    }),
  ),
);

/** The host is shown what it can take. Any other result has a variable of its own, which the snapshot shows. */
function statementFor({ type, text }, tag) {
  if (type === "Bool") return { code: `if (${text}) { show(${tag}, 1.0, "") }` };
  if (type === "Int") return { code: `n = ${text}; show(${tag}, n, "")` };
  if (type === "Double") return { code: `show(${tag}, ${text}, "")` };
  if (type === "String") return { code: `show(${tag}, 0.0, ${text})` };
  return {
    code: `result${tag} = ${text}`,
    variable: `var result${tag}: ${type} = ${TYPES[type][1]}`,
  };
}

/** Gives a type's first variable a new value, and moves the older values on. */
function shift(type, value) {
  const [name] = TYPES[type];
  const move = (stem) => `${stem}2 = ${stem}1; ${stem}1 = ${stem}0`;
  return `${move(name)}; ${name}0 = ${value}; ${move(`${name}OrNil`)};
    if (ask(0)) { ${name}OrNil0 = ${name}2 } else { ${name}OrNil0 = nil }`;
}

function chartOf(name, statements) {
  const variables = Object.entries(TYPES).flatMap(([type, [stem, initial]]) =>
    [0, 1, 2].map((digit) => `var ${stem}${digit}: ${type} = ${initial}`),
  );
  const source = `%chart ${name}
${DECLARATIONS}
var n: Int = 0
${[...variables, ...statements.flatMap(({ variable }) => variable ?? [])].join("\n")}
state S0 {
  a nil {
    ${statements.map(({ code }) => code).join(";\n    ")}
  }
  b nil {}
  c nil {}
  give(amount: Int, part: Double, text: String) nil {
    ${[shift("Int", "amount"), shift("Double", "part"), shift("String", "text"), shift("Bool", "ask(0)")].join(";\n    ")}
  }
  put(thing: Item, more: List<Int>) nil {
    ${[shift("Item", "thing"), shift("Color", "thing.color"), shift("List<Int>", "more")].join(";\n    ")}
  }
  hand(given: Token) nil {}
}
`;
  return { name, source, states: ["S0"], lanes: ["state"] };
}

const CHARTS = 6;
const ROUNDS = 40;

/** Each round gives the variables new values, and then works out every expression. */
export function operatorCases() {
  const statements = NESTINGS.map(statementFor);
  return Array.from({ length: CHARTS }, (_, index) => {
    const { below, times } = seeded(index);
    const round = () => [`send 3 ${below(90)}`, `send 4 ${below(90)}`, "send 0 0"];
    return {
      chart: chartOf(
        `Operators${index}`,
        statements.filter((_, tag) => tag % CHARTS === index),
      ),
      steps: ["new", ...times(ROUNDS, ROUNDS, round).flat()],
    };
  });
}
