// Package.swift and Tuist's Project.swift are programs, and running them needs Swift. So Whip reads the literals in their calls.

export interface Call {
  readonly callee: string;
  readonly within?: Call;
  /** The code of each argument that has a label. */
  readonly labelled: ReadonlyMap<string, string>;
}

interface OpenCall extends Call {
  readonly within?: OpenCall;
  readonly labelled: Map<string, string>;
  /** The latest label, and where its argument begins. */
  argument?: { readonly label: string; readonly start: number };
}

const STRING = /"((?:[^"\\\n]|\\.)*)"?/g;
const TOKEN = new RegExp(`(\\w+)\\s*([(:])?|${STRING.source}|[()]`, "g");

export function callsIn(code: string): Call[] {
  const calls: Call[] = [];
  let open: OpenCall | undefined;
  const endArgument = (end: number): void => {
    if (open?.argument)
      open.labelled.set(open.argument.label, code.slice(open.argument.start, end));
  };
  for (const { 0: token, 1: word, 2: after, index } of code.matchAll(TOKEN)) {
    if (token === "(" || after === "(") {
      open = { callee: word ?? "", within: open, labelled: new Map() };
      calls.push(open);
    } else if (token === ")") {
      endArgument(index);
      open = open?.within;
    } else if (open && word !== undefined && after === ":") {
      endArgument(index);
      open.argument = { label: word, start: index + token.length };
    }
  }
  return calls;
}

/** The strings in an argument. A name that `let` gives a plain string in `code` counts as that string. */
export function stringsIn(argument: string | undefined, code: string): string[] {
  const constant = (name: string): string | undefined =>
    new RegExp(`\\blet\\s+${name}\\b[^=\\n]*=\\s*"([^"\\\\\\n]*)"`).exec(code)?.[1];
  const [, name] = /^\s*(\w+)[\s,]*$/.exec(argument ?? "") ?? [];
  if (name !== undefined) return [constant(name) ?? []].flat();
  return [...(argument ?? "").matchAll(STRING)]
    .map(([, text = ""]) =>
      text.replace(/\\\((\w+)\)/g, (whole, each: string) => constant(each) ?? whole),
    )
    .filter((text) => !text.includes("\\"));
}
