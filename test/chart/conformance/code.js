// Random guards, actions and funcs, which go towards the values on which languages differ.
import { HOSTILE, ITEM_TYPES, MEMBERS, orNil } from "./built-ins.js";

export const VARIABLES = {
  n: "Int",
  x: "Double",
  s: "String",
  flag: "Bool",
  stamp: "Long",
  color: "Color?",
  ratio: "Double?",
  word: "String?",
  numbers: "List<Int>",
  words: "List<String>",
  items: "List<Item>",
  item: "Item?",
  grid: "List<List<Double?>>",
  secret: "String",
};

const LITERALS = {
  ...HOSTILE,
  Int: [...HOSTILE.Int, "0x10", "limit"],
  Double: [...HOSTILE.Double, "third"],
  String: [...HOSTILE.String, "greeting"],
};

const FIELDS = { sku: "String", count: "Int", weight: "Double?", color: "Color" };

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

/** Among the names of a place, this key says that no query may be asked there. */
const PURE = Symbol("pure");
const LET_TYPES = [...ITEM_TYPES, "Int?", "Item?", "List<Item>"];

/**
 * `variables` are the names that the chart declares, and `states` those of its states. `others` has the types of
 * what it can only read, by its text, and `events` what it can raise for its children.
 */
export function codeMaker(
  { below, chance, pick, times },
  variables,
  states,
  others = {},
  events = [],
) {
  let [tags, locals] = [0, 0];
  const tag = () => ++tags;
  const funcs = [];
  const declared = {
    ...Object.fromEntries(variables.map((name) => [name, VARIABLES[name]])),
    ...others,
  };

  /** A built-in that gives the type, behind a `.` or a `?.`. Each name is as likely as any other. */
  function builtIn(type, depth, names) {
    const isChained = type.endsWith("?") && chance(50);
    const fitting = MEMBERS.filter(({ result }) => (isChained ? orNil(result) : result) === type);
    if (fitting.length === 0) return undefined;
    const name = pick([...new Set(fitting.map((each) => each.name))]);
    const [owner, argument] = pick(fitting.filter((each) => each.name === name)).operands;
    const item = pick(["it", `v${locals++}`]);
    const given =
      typeof argument === "object"
        ? `${item} => ${expression(argument.gives, depth - 1, { ...names, [item]: argument.item, [PURE]: true })}`
        : argument && expression(argument, depth - 1, names);
    const text = `(${expression(isChained ? orNil(owner) : owner, depth - 1, names)})${isChained ? "?." : "."}${name}${given ? `(${given})` : ""}`;
    // A string that is joined again and again would grow past the interpreter's limit.
    return name === "joined" ? `${text}${isChained ? "?." : "."}take(20)` : text;
  }

  /** A conditional, a call or a built-in, if the dice say so. */
  function dataLogic(type, depth, names) {
    const inner = (of, isTyped) => expression(of, depth - 1, names, isTyped);
    const [choice, callable] = [below(100), funcs.filter(({ result }) => result === type)];
    if (choice < 8) return `(if (${inner("Bool")}) ${inner(type)} else ${inner(type)})`;
    if (choice < 25 && callable.length > 0) {
      const { name, parameters } = pick(callable);
      const args = Object.entries(parameters).map(
        ([label, of]) => (chance(30) ? `${label}: ` : "") + inner(of, true),
      );
      return `${name}(${args.join(", ")})`;
    }
    return choice < 45 ? builtIn(type, depth, names) : undefined;
  }

  /** An expression that has the optional type by itself. */
  function optional(type, depth, names) {
    const inner = (of) => expression(of, depth - 1, names);
    const [content, field] = [
      type.slice(0, -1),
      Object.keys(FIELDS).find((name) => orNil(FIELDS[name]) === type),
    ];
    if (field && depth > 0 && chance(40)) return `(${inner("Item?")})?.${field}`;
    if (type === "Item?" && depth > 0 && chance(30))
      return `(${inner("Item?")})?.with(count: ${inner("Int")})`;
    const [condition, value] = [inner("Bool"), inner(content)];
    return pick([
      `(if (${condition}) ${value} else nil)`,
      `(if (${condition}) nil else ${value})`,
      `[${value}].first`,
    ]);
  }

  /** Without `isTyped`, the text has exactly this type by itself. With it, the place gives the type. */
  function expression(type, depth, names, isTyped = false) {
    const inner = (of, typed = false) => expression(of, depth - 1, names, typed);
    const named = (of) =>
      Object.entries({ ...declared, ...names })
        .filter((each) => each[1] === of)
        .map(([name]) => name);
    const own = named(type);
    if (own.length > 0 && chance(depth > 0 ? 30 : 70)) return pick(own);
    const logic = depth > 0 && dataLogic(type, depth, names);
    if (logic) return logic;
    if (type.endsWith("?")) {
      if (!isTyped) return optional(type, depth, names);
      return chance(30) ? "nil" : inner(type.slice(0, -1), isTyped);
    }
    if (depth > 0 && chance(15)) return `(${inner(`${type}?`)} ?? ${inner(type)})`;
    if (type === "Item") {
      const [field, of] = pick(Object.entries(FIELDS));
      if (depth > 0 && chance(30)) return `(${inner("Item")}).with(${field}: ${inner(of, true)})`;
      return `Item(${Object.values(FIELDS)
        .map((each) => inner(each, true))
        .join(", ")})`;
    }
    if (type.startsWith("List<")) {
      const list = `[${times(isTyped ? 0 : 1, depth > 0 ? 3 : 2, () => inner(type.slice(5, -1), isTyped)).join(", ")}]`;
      return isTyped && own.length > 0 && chance(40) ? `${pick(own)}.take(5) + ${list}` : list;
    }
    if (depth <= 0) return pick(LITERALS[type]);
    const equality = () => {
      const name = pick([...variables, undefined, undefined]);
      const of = VARIABLES[name] ?? pick(LET_TYPES);
      return `(${name ?? inner(of)} ${pick(["==", "!="])} (${inner(of, name !== undefined)}))`;
    };
    const number = () => inner(pick(["Int", "Int", "Long", "Double", "Double"]));
    const query = (name) => (names[PURE] ? inner(type) : `${name}(${tag()})`);
    return pick(
      {
        Int: [
          () => `(${inner("Int")} ${pick([..."+-*/%"])} ${inner("Int")})`,
          () => `(${inner("Int")} ${pick([..."+-*/%"])} ${inner("Int")})`,
          () => `-(${inner("Int")})`,
          () => query("pick"),
          () => `(${inner("Item")}).count`,
        ],
        Long: [
          () => `(${inner("Long")} ${pick([..."+-*/%"])} ${inner(pick(["Int", "Long"]))})`,
          () => `(${inner("Int")} ${pick([..."+-*/%"])} ${inner("Long")})`,
          () => `-(${inner("Long")})`,
        ],
        Double: [
          () => `(${inner("Double")} ${pick([..."+-*/"])} ${number()})`,
          () => `(${inner("Int")} / ${inner("Double")})`,
          () => `-(${inner("Double")})`,
        ],
        String: [
          () => `(${inner("String")} + ${pick(LITERALS.String)})`,
          () => `(${inner("Item")}).sku`,
        ],
        Color: [() => `(${inner("Item")}).color`, () => pick(LITERALS.Color)],
        Bool: [
          () => query("ask"),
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

  /** A `let` or an `if (let …)`, with a use of its name. */
  function binding(names, depth) {
    const [name, type, isUnwrapped] = [`v${locals++}`, pick(LET_TYPES), chance(50)];
    const own = isUnwrapped ? type.replace(/\?$/, "") : type;
    const inner = { ...names, [name]: own };
    const use = `if (${name} == ${expression(own, 1, inner)}) { mark(${tag()}) } ${statement(inner, depth - 1)}`;
    return isUnwrapped
      ? `if (let ${name} = ${expression(orNil(type), 2, names)}) { ${use} } else { mark(${tag()}) }`
      : `let ${name} = ${expression(type, 2, names)}; ${use}`;
  }

  function statement(names, depth) {
    const value = (type, isTyped = true) => expression(type, 2, names, isTyped);
    const name = pick(variables);
    const choice = below(depth > 0 ? 11 : 8);
    if (choice < 2) return `mark(${tag()})`;
    if (choice < 3)
      return `show(${value("Int")}, ${value(pick(["Int", "Long", "Double"]))}, ${value("String")})`;
    if (choice < 4)
      return `if (budget > 0 && ask(${tag()})) { budget -= 1; raise ${pick(["a", "b", `p(${value("Int")})`, ...events])} }`;
    if (choice < 5 && /^(Int|Long|Double)$/.test(VARIABLES[name]))
      return `${name} ${pick(["+=", "-="])} ${value("Int")}`;
    if (choice < 8) return `${name} = ${value(VARIABLES[name])}`;
    if (choice === 10) return binding(names, depth);
    const branch = () => block(names, depth - 1);
    return `if (${value("Bool")}) ${branch()}${chance(30) ? ` else if (${value("Bool")}) ${branch()}` : ""}${chance(50) ? ` else ${branch()}` : ""}`;
  }

  function block(names = {}, depth = 1) {
    return `{ ${times(0, 2, () => statement(names, depth)).join("; ")} }`;
  }

  /** Later code may call it. A parameter may hide a variable. */
  function func() {
    const parameters = Object.fromEntries(
      times(0, 2, () => [pick(["k", "m", "x"]), pick(LET_TYPES)]),
    );
    const [name, result] = [`f${funcs.length}`, pick(["Int", "Bool", "String", pick(LET_TYPES)])];
    const body = expression(result, 2, { ...parameters, [PURE]: true }, true);
    funcs.push({ name, parameters, result });
    return `func ${name}(${Object.entries(parameters)
      .map((each) => each.join(": "))
      .join(", ")}): ${result} = ${body}`;
  }

  const fixed = (type) =>
    ({
      Int: "0",
      Long: pick(LITERALS.Long),
      Double: pick(LITERALS.Double),
      String: "greeting",
      Bool: "false",
      "List<Int>": "[limit, -1]",
      "Item?": 'Item("", 0, 1, Color.red)',
    })[type] ?? (type.endsWith("?") ? "nil" : "[]");
  return { tag, block, func, fixed, value: (type, names = {}) => expression(type, 2, names, true) };
}
