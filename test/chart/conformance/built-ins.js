// Every built-in with each type that it takes, and the values on which languages differ.

/** Code points, as a source has no escapes for them. */
const text = (...points) => `"${String.fromCodePoint(...points)}"`;

export const HOSTILE = {
  Int: "0 1 2 -1 7 2147483647 -2147483648 46341".split(" "),
  Long: [
    ...["2147483648", "-2147483649", "9007199254740991", "-9007199254740991", "9007199254740990"],
    ...["3002399751580331", "(2147483648 - 2147483648)", "(2147483648 - 2147483651)"],
  ],
  Double: [
    ..."0.0 -0.0 0.5 -1.5 2.5 0.49999999999999994 1e308 5e-324 2147483647.5 -2147483648.5".split(
      " ",
    ),
    ...["4503599627370497.0", "(0.0 / 0.0)", "(1.0 / 0)", "(-1.0 / 0)"],
  ],
  String: [
    ...[
      '""',
      '"a b"',
      '"aaa"',
      '"aa"',
      '" "',
      '"e"',
      '"%0041#=:"',
      String.raw`"\"$\\\n"`,
      String.raw`".\\E|"`,
    ],
    // An accented letter in its two spellings, and the accent alone.
    ...[text(0xe9), text(0x65, 0x301), text(0x301)],
    // Two emoji with the same first half in UTF-16, and a family of three that are joined.
    ...[text(0x1f600), text(0x1f601, 0x61, 0x1f600), text(0x1f468, 0x200d, 0x1f467)],
    // Spaces that only some platforms trim, and letters whose case only some change.
    ...[
      text(0xa0, 0x41, 0x200b, 0x3000),
      text(0x85, 0x20, 0x301, 0x2029),
      text(0xfeff, 0x7a, 0x1f, 0x0b),
    ],
    ...[text(0x130, 0xdf, 0x49, 0x69, 0x212a, 0x5a), String.raw`"\r\n"`],
    // Numbers, and what only some platforms take for one.
    ...[
      '"-007"',
      '"+1"',
      '"-"',
      '"-0"',
      '"2147483648"',
      '"-2147483648"',
      '"1_0"',
      String.raw`"1\n"`,
    ],
    ...['"000000000000000000000012"', text(0x31, 0xbd), text(0x663)],
  ],
  Bool: ["true", "false"],
  Color: ["Color.red", "Color.darkGreen", "Color.blue"],
};

export const ITEM_TYPES = [
  "Int",
  "Long",
  "Double",
  "String",
  "Bool",
  "Color",
  "Item",
  "Double?",
  "List<Double?>",
];
const NUMBERS = ["Int", "Long", "Double"];
export const orNil = (type) => (type.endsWith("?") ? type : `${type}?`);

/** `operands` are types, and the first is the owner's. `{ item, gives }` stands for a lambda. */
const member = (name, operands, result) => ({ name, operands, result });

function membersOfList(item) {
  const list = `List<${item}>`;
  const lambda = (gives) => ({ item, gives });
  return [
    member("count", [list], "Int"),
    member("isEmpty", [list], "Bool"),
    member("reversed", [list], list),
    member("contains", [list, item], "Bool"),
    member("at", [list, "Int"], orNil(item)),
    member("find", [list, lambda("Bool")], orNil(item)),
    member("filter", [list, lambda("Bool")], list),
    ...["first", "last"].map((name) => member(name, [list], orNil(item))),
    ...["take", "drop"].map((name) => member(name, [list, "Int"], list)),
    ...["exists", "all"].map((name) => member(name, [list, lambda("Bool")], "Bool")),
    ...ITEM_TYPES.flatMap((type) => [
      member("map", [list, lambda(type)], `List<${type}>`),
      member("unique", [list, lambda(type)], list),
    ]),
    ...NUMBERS.flatMap((type) => [
      member("sortedBy", [list, lambda(type)], list),
      member("sum", [list, lambda(type)], type),
    ]),
  ];
}

export const MEMBERS = [
  ...ITEM_TYPES.flatMap(membersOfList),
  member("joined", ["List<String>", "String"], "String"),
  member("count", ["String"], "Int"),
  member("isEmpty", ["String"], "Bool"),
  member("split", ["String", "String"], "List<String>"),
  member("only", ["String", "String"], "String"),
  member("toInt", ["String"], "Int?"),
  ...["take", "drop"].map((name) => member(name, ["String", "Int"], "String")),
  ...["contains", "startsWith", "endsWith", "consistsOf"].map((name) =>
    member(name, ["String", "String"], "Bool"),
  ),
  ...["trimmed", "lowercased", "uppercased"].map((name) => member(name, ["String"], "String")),
  ...NUMBERS.flatMap((type) => [
    member("abs", [type], type),
    ...["min", "max"].map((name) => member(name, [type, type], type)),
  ]),
  ...["Int", "Long"].map((type) => member("text", [type], "String")),
  member("toInt", ["Long"], "Int"),
  member("rounded", ["Double"], "Int"),
];
