import { SPARE_MAP } from "./machines.js";
import { bitsOf } from "./reference.js";

const hex = (text) => Buffer.from(text).toString("hex");

/** Pseudo code, with the value that the language's definition gives it. */
const TRUTHS = [
  ["1 < 2", true],
  ["2 < 2", false],
  ["2 <= 2", true],
  ["3 <= 2", false],
  ["1 <= 2", true],
  ["3 > 2", true],
  ["2 > 2", false],
  ["2 >= 2", true],
  ["1 >= 2", false],
  ["ctxt.level == 2", true],
  ["ctxt.level != 2", false],
  ["-1 < 0", true],
  ["0x1F == 31", true],
  ["1.5 > 1", true],
  ["2 == 2.0", true],
  ["010 == 10", true],
  ["!true", false],
  ["!!true", true],
  ["!!!true", false],
  ["!false == true", true],
  ["!(1 < 2)", false],
  ["true || false && false", true],
  ["(true || false) && false", false],
  ["false && false || true", true],
  ["false && (false || true)", false],
  ["1 < 2 == 3 < 4", true],
  ["true == 2 < 1", false],
  ["1 == 1 == true", true],
  ["1 != 2 != true", false],
  ["false == false && false", false],
  ['"a" == "a"', true],
  ['"a" != "b"', true],
  ['"a" < "b"', true],
  ['"b" <= "a"', false],
  ['"\u00E9" == "e\u0301"', false],
  ['"K" != "\u212A"', true],
  ['"e\u0301" < "f"', true],
  ['"\uFF5E" < "\u{1F600}"', true],
  ["ctxt.level == 2.0", true],
  ["ctxt.level < 2.5", true],
  ["2147483647 < 2147483648", true],
  ["-2147483648 == 2147483648", false],
  ["0xFFFFFFFF == -1", false],
  ["-0.0 == 0", true],
  ...["<", "<=", ">", ">=", "=="].flatMap((operator) =>
    ["ctxt.nan", "ctxt.level", "1"].map((other) => [`ctxt.nan ${operator} ${other}`, false]),
  ),
  ["ctxt.nan != ctxt.nan", true],
  ["Color.red == Color.red", true],
  ["Color.red == Color.blue", false],
  ["false && ask(1)", false],
  ["true || ask(2)", true],
];
const STRINGS = [
  ['""', ""],
  ['"a\\nb\\r\\t\\\\\\""', 'a\nb\r\t\\"'],
  ['"\\d \\u0041 \\0"', "\\d \\u0041 \\0"],
  ['"$x ${y} \\(z) {w} %s"', "$x ${y} \\(z) {w} %s"],
  ['"*/ /* // } ]"', "*/ /* // } ]"],
  ['"\'`#"', "'`#"],
  ['"é 😀 \u2028 \u202E \u0007"', "é 😀 \u2028 \u202E \u0007"],
  ['"\\"\\"\\""', '"""'],
  ['"Xyz public "', "Xyz public "],
];
const statements = [
  ...TRUTHS.map(([code]) => `takeFlag(${code})`),
  ...STRINGS.map(([code]) => `takeText(${code})`),
  "takeInt(-0x10)",
  "takeAmount(-1.25)",
];

export const EXPRESSIONS = {
  name: "Expressions",
  source: `%class Expressions\n%start Main::Only\n%enum Color\n%map Main\n%%\nOnly {\n  go nil {\n${statements.join(";\n")}\n  }\n}\n%%\n${SPARE_MAP}`,
  script: ["machine Expressions 1 Main::Only", "start", "send go 0"],
  calls: [
    ...TRUTHS.map(([, value]) => `flag ${value ? 1 : 0}`),
    ...STRINGS.map(([, text]) => `text ${hex(text)}`),
    "int -16",
    `amount ${bitsOf(-1.25)}`,
  ],
};
