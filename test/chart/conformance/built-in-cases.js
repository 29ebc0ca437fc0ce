// Charts that give every built-in every hostile value, and every pair of them. The results go into saved variables, so
// the drivers of the random charts compare them as a snapshot.
import { HOSTILE, ITEM_TYPES, MEMBERS } from "./built-ins.js";
import { DECLARATIONS } from "./code.js";

const ITEMS = ["nil", "0.0", "-0.0", "(0.0 / 0.0)", "(0.0 / 0.0)"].flatMap((weight) =>
  HOSTILE.String.slice(9, 11).map((sku) => `Item(${sku}, 1, ${weight}, Color.blue)`),
);
const VALUES = {
  ...HOSTILE,
  Item: ITEMS,
  "Double?": ["nil", "0.0", "-0.0", "(0.0 / 0.0)", "nil", "(0.0 / 0.0)"],
  "List<Double?>": [
    "[]",
    "[nil]",
    "[0.0, nil]",
    "[-0.0, nil]",
    "[(0.0 / 0.0)]",
    "[(0.0 / 0.0)]",
    "[]",
  ],
};

/** The variable with every value of a type. */
const allOf = (type) => `all${ITEM_TYPES.indexOf(type)}`;

/** The lists are an empty one, one of one item, and one with every value twice. */
function choicesFor(type) {
  if (type in VALUES) return allOf(type);
  const all = allOf(type.slice("List<".length, -1));
  return `[${all}.take(0), ${all}.take(1), ${all} + ${all}.reversed]`;
}

/** Gives the item itself where it can, and else one of the wanted type that depends on the item. */
function lambdaFor({ item, gives }) {
  if (item === gives) return "x => x";
  if (gives !== "Bool") return undefined;
  return `x => ${allOf(item)}.drop(2).take(2).contains(x)`;
}

function useOf({ name, operands: [owner, argument], result }) {
  const owners = choicesFor(owner);
  if (typeof argument === "string")
    return [
      `List<List<${result}>>`,
      `${owners}.map(a => ${choicesFor(argument)}.map(b => a.${name}(b)))`,
    ];
  const lambda = argument && lambdaFor(argument);
  if (argument && !lambda) return undefined;
  return [`List<${result}>`, `${owners}.map(a => a.${name}${lambda ? `(${lambda})` : ""})`];
}

const [LONGS, DOUBLES] = [allOf("Long"), allOf("Double")];
const USES = [
  ...MEMBERS.map(useOf).filter(Boolean),
  ...[..."+-*/%"].map((sign) => [
    "List<List<Long>>",
    `${LONGS}.map(a => ${LONGS}.map(b => a ${sign} b))`,
  ]),
  ["List<Double>", `${LONGS}.map(a => -a)`],
  // A rank that is tied, with items that tell whether the order was kept.
  ["List<Item>", `${allOf("Item")}.sortedBy(x => x.weight ?? 0.0)`],
  ["List<Double>", `${DOUBLES}.map(a => [a, -a, a].sum(x => x))`],
  [
    "List<List<String>>",
    '[["a,", "b"], ["a", ",b"], ["1:a"], ["a"], ["a", ""], ["a,", "b"]].unique(x => x)',
  ],
];

const CHARTS = 2;

export function builtInCases() {
  return Array.from({ length: CHARTS }, (_, index) => {
    const [name, uses] = [`BuiltIns${index}`, USES.filter((_, at) => at % CHARTS === index)];
    const source = `%chart ${name}
${DECLARATIONS}
var n: Int = 0
${ITEM_TYPES.map((type) => `unsaved var ${allOf(type)}: List<${type}> = [${VALUES[type].join(", ")}]`).join("\n")}
${uses.map(([type], at) => `var result${at}: ${type} = []`).join("\n")}
state S0 {
  a nil {
    ${uses.map(([, value], at) => `result${at} = ${value}`).join(";\n    ")}
  }
  b nil {}
  c nil {}
  give(amount: Int, part: Double, text: String) nil {}
  put(thing: Item, more: List<Int>) nil {}
  hand(given: Token) nil {}
}
`;
    return {
      chart: { name, source, states: ["S0"], lanes: ["state"] },
      steps: ["new", "send 0 0", "move"],
    };
  });
}
