import { error, warning } from "../../../diagnostics/diagnostic.js";
import { type Reporting, stringValueOf, warnOfPlainText } from "../../../syntax/literals.js";
import { spanOf } from "../../../syntax/tokens.js";
import type { Token } from "../../../syntax/tree.js";
import type { Expression } from "../../model/expression.js";
import { isWide, numberValue } from "../../model/numbers.js";

const DIGITS = String.raw`0x[\da-f]+(?:\.[\da-f]*)?(?:p\d+)?|0b[01]+|0o[0-7]+|\d+(?:\.\d*)?(?:e[+-]?\d+)?`;
/** What at least one language reads as a number: with a suffix (`10L`), a member (`16.dp`) or a range (`1..5`). */
const SOME_NUMBER = new RegExp(String.raw`^-?(?:${DIGITS})(?:ul|[dfjlnu])?(?:\.[a-z.].*)?$`, "i");

function bindString(token: Token, reporting: Reporting): Expression {
  warnOfPlainText(token, reporting);
  return { kind: "string", value: stringValueOf(token), span: spanOf(reporting.source, token) };
}

function bindNumber(token: Token, { source, problems }: Reporting): Expression {
  const span = spanOf(source, token);
  // A leading zero means octal in Java and nothing in Swift, and Swift has neither `0X` nor `2.`.
  const text = token.text
    .replace(/^(-?\d+)\.(?=$|e\d+$)/i, "$1.0")
    .replace(/^(-?)0+(?=\d)/, "$1")
    .replace(/^-?0[XB]/, (prefix) => prefix.toLowerCase());
  if (!SOME_NUMBER.test(text)) {
    const hint = "Write digits, as in 30, 1.5, 0x1F or 0b11, and leave a unit to the impl.";
    problems.push(
      error("invalid-number", span, `${token.text.slice(0, 40)} is not a number.`, hint),
    );
  } else if (/^-?0\d+L?$/i.test(token.text)) {
    const message = `${token.text} is the decimal number ${text}, and not an octal one.`;
    problems.push(warning("leading-zero", span, message, "Write it in decimal or with 0x."));
  } else if (isWide(text) && !Number.isSafeInteger(numberValue(text))) {
    const message = "TypeScript rounds a whole number this large, and others may refuse it.";
    problems.push(warning("type-mismatch", span, message, "Get it from the impl."));
  }
  return { kind: "number", text, span };
}

export function bindLiteral(token: Token, reporting: Reporting): Expression {
  return token.type === "string" ? bindString(token, reporting) : bindNumber(token, reporting);
}
