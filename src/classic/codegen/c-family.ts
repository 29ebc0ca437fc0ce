// The syntax that the languages with braces share.
import type { PrintedCase, PrintedSwitch } from "./dialect.js";
import { type Lines, braces } from "../../emit/printing/lines.js";

export const C_WORDS = {
  true: "true",
  false: "false",
  nil: "null",
  noState: "null",
  not: "!",
  "&&": "&&",
  "||": "||",
};

export function cWhen(condition: string, body: Lines): Lines {
  return braces(`if (${condition})`, body);
}

export function cSwitch(
  head: string,
  { cases, otherwise, returns }: PrintedSwitch,
  label: (item: PrintedCase) => string,
  locals: (item: PrintedCase) => Lines,
): Lines {
  const close = returns ? [] : ["break;"];
  return braces(`switch (${head})`, [
    ...cases.flatMap((item) => {
      const declared = locals(item);
      const body = [...declared, ...item.body, ...close];
      return declared.length > 0
        ? braces(`case ${label(item)}:`, body)
        : [`case ${label(item)}:`, body];
    }),
    "default:",
    [...otherwise, ...close],
  ]);
}
