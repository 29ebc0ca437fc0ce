// Random guards and actions, which go towards the values on which languages differ.

export const VARIABLES = {
  n: "Int",
  x: "Double",
  s: "String",
  flag: "Bool",
  color: "Color?",
  ratio: "Double?",
  numbers: "List<Int>",
  items: "List<Item>",
  item: "Item?",
  grid: "List<List<Double?>>",
  secret: "String",
};

const LITERALS = {
  Int: ["0", "1", "2", "-1", "7", "2147483647", "-2147483648", "46341", "0x10", "limit"],
  Double: [
    "0.0",
    "-0.0",
    "0.5",
    "-1.5",
    "1e308",
    "5e-324",
    "2147483648.0",
    "(0.0 / 0.0)",
    "(1.0 / 0)",
    "third",
  ],
  String: [
    '""',
    '"a b"',
    '"\u00E9"',
    '"e\u0301"',
    '"\u{1F600}"',
    '"%0041#=:"',
    String.raw`"\"$\\\n"`,
    "greeting",
  ],
  Bool: ["true", "false"],
  Color: ["Color.red", "Color.darkGreen", "Color.blue"],
};

export const DECLARATIONS = `
enum Color { red, darkGreen, blue }
record Item { sku: String, count: Int, weight: Double?, color: Color }
type Token ts "symbol" python "bytes" swift "Character" kotlin "Char" java "Character"
const limit = 1 + 2
const third = 1.0 / limit
const greeting = "h" + "\u00E9"
query ask(tag: Int): Bool
query pick(tag: Int): Int
action mark(tag: Int)
action show(whole: Int, part: Double, text: String)
task load(tag: Int): Int
task save(text: String)
`;

/** `variables` are the names that the chart declares, and `states` those of its states. */
export function codeMaker({ below, chance, pick, times }, variables, states) {
  let tags = 0;
  const tag = () => ++tags;

  /** Without `isTyped`, the text says its type by itself. */
  function expression(type, depth, parameters, isTyped = false) {
    const inner = (of, typed = false) => expression(of, depth - 1, parameters, typed);
    const named = (of) =>
      Object.entries({
        ...Object.fromEntries(variables.map((name) => [name, VARIABLES[name]])),
        ...parameters,
      })
        .filter((each) => each[1] === of)
        .map(([name]) => name);
    const own = named(type);
    if (own.length > 0 && chance(depth > 0 ? 30 : 70)) return pick(own);
    if (type.endsWith("?"))
      return isTyped && chance(30) ? "nil" : inner(type.slice(0, -1), isTyped);
    if (depth > 0 && named(`${type}?`).length > 0 && chance(25))
      return `(${pick(named(`${type}?`))} ?? ${inner(type)})`;
    if (type === "Item")
      return `Item(${["String", "Int", "Double?", "Color"].map((each) => inner(each, true)).join(", ")})`;
    if (type.startsWith("List<")) {
      const list = `[${times(isTyped ? 0 : 1, 2, () => inner(type.slice(5, -1), isTyped)).join(", ")}]`;
      return isTyped && own.length > 0 && chance(40) ? `${pick(own)} + ${list}` : list;
    }
    if (depth <= 0) return pick(LITERALS[type]);
    const lists = ["List<Int>", "List<Item>", "List<List<Double?>>"].flatMap(named);
    const equality = () => {
      const [name] = [pick([...variables, undefined])];
      const of = VARIABLES[name] ?? pick(["Int", "Double", "String", "Color", "Item", "Bool"]);
      return `(${name ?? inner(of)} ${pick(["==", "!="])} (${inner(of, name !== undefined)}))`;
    };
    const number = () => inner(pick(["Int", "Double"]));
    return pick(
      {
        Int: [
          () => `(${inner("Int")} ${pick([..."+-*/%"])} ${inner("Int")})`,
          () => `(${inner("Int")} ${pick([..."+-*/%"])} ${inner("Int")})`,
          () => `-(${inner("Int")})`,
          () => `pick(${tag()})`,
          () => (lists.length > 0 ? `${pick(lists)}.count` : `${inner("Item")}.count`),
        ],
        Double: [
          () => `(${inner("Double")} ${pick([..."+-*/"])} ${number()})`,
          () => `(${inner("Int")} / ${inner("Double")})`,
          () => `-(${inner("Double")})`,
        ],
        String: [
          () => `(${inner("String")} + ${pick(LITERALS.String)})`,
          () => `${inner("Item")}.sku`,
        ],
        Color: [() => `${inner("Item")}.color`, () => pick(LITERALS.Color)],
        Bool: [
          () => `ask(${tag()})`,
          () => `in(${pick(states)})`,
          () => `!${inner("Bool")}`,
          () => `(${inner("Bool")} ${pick(["&&", "||"])} ${inner("Bool")})`,
          () => `(${number()} ${pick(["<", "<=", ">", ">=", "==", "!="])} ${number()})`,
          equality,
          equality,
        ],
      }[type],
    )();
  }

  function statement(parameters, depth) {
    const value = (type, isTyped = true) => expression(type, 2, parameters, isTyped);
    const name = pick(variables);
    const choice = below(depth > 0 ? 10 : 8);
    if (choice < 2) return `mark(${tag()})`;
    if (choice < 3)
      return `show(${value("Int")}, ${value(pick(["Int", "Double"]))}, ${value("String")})`;
    if (choice < 4)
      return `if (budget > 0 && ask(${tag()})) { budget -= 1; raise ${pick(["a", "b", `p(${value("Int")})`])} }`;
    if (choice < 5 && /^(Int|Double)$/.test(VARIABLES[name]))
      return `${name} ${pick(["+=", "-="])} ${value("Int")}`;
    if (choice < 8) return `${name} = ${value(VARIABLES[name])}`;
    const branch = () => block(parameters, depth - 1);
    return `if (${value("Bool")}) ${branch()}${chance(30) ? ` else if (${value("Bool")}) ${branch()}` : ""}${chance(50) ? ` else ${branch()}` : ""}`;
  }

  function block(parameters = {}, depth = 1) {
    return `{ ${times(0, 2, () => statement(parameters, depth)).join("; ")} }`;
  }

  const fixed = (type) =>
    ({
      Int: "0",
      Double: pick(LITERALS.Double),
      String: "greeting",
      Bool: "false",
      "List<Int>": "[limit, -1]",
      "Item?": 'Item("", 0, 1, Color.red)',
    })[type] ?? (type.endsWith("?") ? "nil" : "[]");
  return {
    tag,
    block,
    fixed,
    value: (type, parameters = {}) => expression(type, 2, parameters, true),
  };
}
