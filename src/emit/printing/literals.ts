import { describeString } from "../../model/strings.js";

/** Characters that a reader cannot see, or that some compiler takes for a line end. */
const UNSEEN =
  /[^ -~\u00A1-\u00AC\u00AE-\u061B\u061D-\u1FFF\u2010-\u2027\u2030-\u205E\u2070-\uFEFE\uFF00-\uFFEF]/g;

export function hex4(character: string): string {
  return character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
}

/** A string literal. `escape` gets the four hex digits of a character that must not stand as itself. */
export function quote(value: string, escape = (hex: string): string => `\\u${hex}`): string {
  if (/^[\w :/]*$/.test(value)) return `"${value}"`;
  return describeString(value).replace(UNSEEN, (character) => escape(hex4(character)));
}
