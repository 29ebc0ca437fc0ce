// Files as people save them give the same output as a clean one.
import test from "ava";
import { ended, whip } from "../support/run.js";
import { contentsOf, scratch } from "../support/scratch.js";

const FILES = {
  "whip.yml":
    "# note\nname: shop\nsources: [a.sm, b.yml]\noutputs:\n  - format: kotlin\n    dir: out\n",
  "a.sm": '// note\n%class A\n%start M::S\n%map M\n%%\nS {\n    go S { say("hi") }\n}\n%%\n',
  "b.yml": "# note\nname: B\nstates:\n  - S\ntransitions:\n  S:\n    go: S\n",
};
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

async function generated(t, save) {
  const folder = scratch(
    t,
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text, name)])),
  );
  ended(t, await whip(folder, "generate"), 0);
  return contentsOf(`${folder}/out`);
}

for (const [way, save] of Object.entries({
  "a BOM": (text) => `\uFEFF${text}`,
  "UTF-16, little end first": utf16,
  "UTF-16, big end first": (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text, name) =>
    name.endsWith(".sm") ? text.replaceAll(" ", "\t") : text.replaceAll(": ", ":\t"),
  "no final newline": (text) => text.trimEnd(),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00A0"),
  "legacy bytes in a comment": (text) => Buffer.from(text.replace("note", "caf\xE9"), "latin1"),
})) {
  test(way, async (t) => t.deepEqual(await generated(t, save), await generated(t, (text) => text)));
}
