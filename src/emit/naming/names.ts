import type { Provenance } from "../../model/names.js";

const ASCII_BOUNDARY = /_+|(?<=[^A-Z_])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/;
/** Compiling this costs a millisecond, so ASCII names do without it. */
const BOUNDARY = String.raw`_+|(?<=[^\p{Lu}_])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})`;

/** `parseHTTPQuery` is parse, HTTP, Query. In `IN_PROGRESS` the capitals are style, not initials. */
export function wordsOf(name: string, capitalsAreStyle = name.includes("_")): string[] {
  const words = name
    .split(/^\w*$/.test(name) ? ASCII_BOUNDARY : new RegExp(BOUNDARY, "u"))
    .filter((word) => word !== "");
  return capitalsAreStyle && name === name.toUpperCase()
    ? words.map((word) => word.toLowerCase())
    : words;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function identifier(text: string): string {
  return /^\d/.test(text) ? `_${text}` : text;
}

export function pascalCase(words: readonly string[]): string {
  return words.map(capitalize).join("");
}

export function camelCase(words: readonly string[]): string {
  return identifier(
    words.reduce(
      (text, word, index) => text + (index === 0 ? word.toLowerCase() : capitalize(word)),
      "",
    ),
  );
}

export function snakeCase(words: readonly string[]): string {
  return identifier(words.join("_").toLowerCase());
}

export function constantCase(words: readonly string[]): string {
  return snakeCase(words).toUpperCase();
}

export function enumConstant(name: string): string {
  return constantCase(wordsOf(name));
}

export function baseName({ fileName }: Pick<Provenance, "fileName">): string {
  return fileName.replace(/(?<=.)\.[^.]*$/, "");
}

export function packageName(
  machine: Pick<Provenance, "package">,
  spell = (part: string): string => part,
): string {
  return machine.package.map(({ name }) => spell(name)).join(".");
}

export function wordSet(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** Gives each name once: a repeat gets a number. */
export function uniqueNames(): (name: string) => string {
  /** For each name that is given, the last number that a repeat of it got. */
  const numbers = new Map<string, number>();
  return (name) => {
    let unique = name;
    for (let number = numbers.get(name); number !== undefined && numbers.has(unique);) {
      unique = `${name}_${++number}`;
      numbers.set(name, number);
    }
    numbers.set(unique, 1);
    return unique;
  };
}

/** The first of `name`, `name2`, `name3`… that is free. */
export function freeName(name: string, isTaken: (name: string) => boolean, first = 2): string {
  let [free, number] = [name, first];
  while (isTaken(free)) free = `${name}${number++}`;
  return free;
}
