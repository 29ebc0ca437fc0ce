// The comment above a declaration becomes its doc comment, whatever its text.
import { LANGUAGES, generate, swift } from "../support/languages.js";
import { read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const HOSTILE =
  String.raw`*/ /* """ \u000A \N @deprecated @ts-expect-error <b> é 😀 ${"\u202E\u2028"} "\ `.trimEnd();
const DECLARATIONS = {
  chart: "%chart Noted",
  enum: "enum Size {",
  value: "small }",
  record: "record Box {",
  field: "size: Size }",
  variable: "unsaved var box: Box? = nil",
  method: "action ring()",
  state: "state Only { go nil { ring() } }",
};
const SOURCE = Object.entries(DECLARATIONS)
  .map(
    ([kind, code]) => `// About the ${kind}.\n// ${HOSTILE}\n${code} // Not about the next one.\n`,
  )
  .join("");
/** These have no place for such a comment. */
const LEFT_OUT = { ts: ["value"], python: ["value", "field"] };

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: comments become doc comments, and stay text`,
    async (t) => {
      const folder = scratch(t);
      await generate(language, folder, { "noted.sm": SOURCE }, "--support=shared");
      const code = read(folder, `Noted${language.extension}`);
      t.deepEqual(
        Object.keys(DECLARATIONS).filter((kind) => !code.includes(`About the ${kind}.`)),
        LEFT_OUT[language.name] ?? [],
      );
      t.notRegex(code, /Not about|[\u202E\u2028]/);
      await t.notThrowsAsync(language === swift ? swift.check(folder) : language.build(folder));
    },
  );
