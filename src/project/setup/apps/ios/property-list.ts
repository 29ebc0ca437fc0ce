// The text form of a property list, in which Xcode writes project.pbxproj.

export type Value = string | readonly Value[] | ReadonlyMap<string, Value>;

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"((?:[^"\\]|\\[^])*)"?|([{}()])|([^\s{}()=;,"]+)/g;

/** The list's top value, or none if its brackets do not close. */
export function parsePropertyList(text: string): Value | undefined {
  const outer: Value[][] = [];
  let items: Value[] = [];
  for (const [, quoted, bracket, bare] of text.matchAll(TOKEN)) {
    if (bracket === "{" || bracket === "(") {
      outer.push(items);
      items = [];
    } else if (bracket !== undefined) {
      const closed = bracket === ")" ? items : paired(items);
      items = outer.pop() ?? [];
      items.push(closed);
    } else if (quoted !== undefined) items.push(quoted.replace(/\\(["\\])/g, "$1"));
    else if (bare !== undefined) items.push(bare);
  }
  return outer.length === 0 ? items[0] : undefined;
}

function paired(items: readonly Value[]): Map<string, Value> {
  return new Map(
    items.flatMap((key, at) =>
      at % 2 === 0 && typeof key === "string" ? [[key, items[at + 1] ?? ""] as const] : [],
    ),
  );
}

export function fieldOf(value: Value | undefined, key: string): Value | undefined {
  return value instanceof Map ? (value as ReadonlyMap<string, Value>).get(key) : undefined;
}

export function textOf(value: Value | undefined, key: string): string | undefined {
  const field = fieldOf(value, key);
  return typeof field === "string" ? field : undefined;
}

/** The strings of an array. */
export function textsOf(value: Value | undefined, key: string): string[] {
  const field = fieldOf(value, key);
  return Array.isArray(field) ? field.filter((item) => typeof item === "string") : [];
}
