const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\\": "\\\\",
  '"': '\\"',
};

export function describeString(value: string): string {
  return `"${value.replace(/[\n\r\t\\"]/g, (character) => ESCAPES[character] ?? character)}"`;
}
