// A chart's own support code has only what the chart uses, so each choice of features is a different text.
import { LANGUAGES, generate, swift } from "../support/languages.js";
import { scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

/** What each adds at the top of a chart, and inside its first state. */
const FEATURES = [
  ["", "state Inner {} history Back"],
  ["", "after(1s) B {}"],
  ["task load(): Int", "Run load() load.done(n: Int) [n > 0] B {} load.failed B {}"],
  ["task save(text: String)", "Run save(nil) save.failed B {}"],
  ["query ask(): Bool", "[ask()] B {}"],
  ["", "Entry { raise go }"],
  ["initial A final Over {}", "end Over {}"],
  ["var tags: List<String> = [] var part: Double? = nil", "clear nil { tags = []; part = 0.5 }"],
  ["var isOn: Bool = false", "flip nil { isOn = !isOn }"],
  [
    "initial A parallel P { go B {} state L { state L1 { go P {} } } state R { go nil {} } }",
    "split P {}",
  ],
  ["enum Why { a } task pay() fails Why", "Run pay() pay.failed B {}"],
  ["repeatable task look()", "Run look() look.failed B {}"],
  // Regions' actions run in one loop, where Python's locals outlive their blocks.
  [
    `initial A var text: String? = nil action show(text: String) action tally(n: Int)
    parallel Q {
      state QL { say nil { if (let x = text) { show(x) } } }
      state QR { say nil { let x = (text ?? "").count; tally(x) } }
    }`,
    "divide Q {}",
  ],
  // No state runs it, and the names of the types that it brings are taken.
  [
    "enum Source { a } enum SourceException { a } enum SourceError { a } stream idle(): Source fails Source",
    "",
  ],
  ["%trace 5", ""],
  [
    "%trace 5 stream feed(): List<Double?> fails Cause record Cause { secret text: String }",
    "Run feed() feed.failed B {}",
  ],
  [
    'secret var pin was code: String = "" final Renamed was Old {} initial A',
    "type(text: String) Renamed { pin = text }",
  ],
  // A preview resumes an unsaved variable, so its value is read and never written.
  ...["String", "Double", "Int", "Long", "Bool", "List<String>", "Note"].map((type) => [
    `record Note { text: String } unsaved var kept: ${type}? = nil`,
    `keep(given: ${type}) nil { kept = given }`,
  ]),
  // One child has no work, so that its parent has none. The parent of the other has only its child's.
  ['%use "Plain.sm" child plain: Plain', "Run plain() plain.failed B {}"],
  ['%use "Only1.sm" child timed: Only1', "Run timed() timed.failed B {}"],
];

const chartWith = (name, features) => [
  `${name}.sm`,
  `%chart ${name}
${features.map(([top]) => top).join("\n")}
state A { go B {} ${features.map(([, inside]) => inside).join("\n")} }
state B { go A {} }`,
];
const SOURCES = Object.fromEntries([
  chartWith("Plain", []),
  ...FEATURES.map((feature, index) => chartWith(`Only${index}`, [feature])),
  ...FEATURES.slice(0, 5).map((feature, index) =>
    chartWith(`Both${index}`, [feature, FEATURES[index + 5]]),
  ),
]);

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: the support code compiles for each feature alone, and for pairs`,
    async (t) => {
      const folder = scratch(t);
      await generate(language, folder, SOURCES);
      await t.notThrowsAsync(language === swift ? swift.check(folder) : language.build(folder));
    },
  );
