import { LANGUAGES, kotlin, swift } from "../../support/languages.js";
import { edit, scratch } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";
import { compile, disagreements, machinesUpTo } from "./harness.js";
import { SPARE_MAP } from "./machines.js";

const machines = machinesUpTo(3);

for (const language of LANGUAGES) {
  testWith(...language.needs)(
    `the harness finds the faults planted in ${language.name}, and only those`,
    async (t) => {
      const folder = scratch(t);
      const traceOf = await compile(language, folder, machines, () => {
        edit(folder, `Expressions${language.extension}`, "3 <= 2", "3 >= 2");
        edit(
          folder,
          `M1${language.extension}`,
          /^ *(this\.|self\.)?_whip(MoveTo|_move_to)\((?!target).*\n/gm,
          "",
        );
      });
      const found = await disagreements(language, machines, traceOf);
      t.deepEqual([...new Set(found.map(({ machine }) => machine))], ["Expressions", "M1"]);
    },
  );
}

testWith(...swift.needs, ...kotlin.needs)(
  "a snapshot taken in Swift restores in Kotlin, and back",
  async (t) => {
    const source = `%class Shop\n%start Main::Cart\n%enum Color\n%map Main\n%%\nCart { logIn push(Login::Password) {} go Paid {} }\nPaid {}\n%%\n%map Login\n%%\nPassword { go Code {} }\nCode { go pop(go) {} }\n%%\n${SPARE_MAP}`;
    const [inSwift, inKotlin] = await Promise.all(
      [swift, kotlin].map((language) => compile(language, scratch(t), [{ name: "Shop", source }])),
    );
    const snapshotAfter = async (traceOf, ...commands) =>
      (await traceOf([["machine Shop 1", ...commands]]))[0].at(-1).split(" ")[1];

    const first = await snapshotAfter(inSwift, "start", "send logIn 0");
    t.is(first, "Main::Cart/Login::Password");
    const second = await snapshotAfter(inKotlin, `restore ${first}`, "send go 0");
    t.is(second, "Main::Cart/Login::Code");
    t.is(await snapshotAfter(inSwift, `restore ${second}`, "send go 0"), "Main::Paid");
  },
);
