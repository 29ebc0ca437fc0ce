// What a host sees of data logic: a Long in its own type, a number that is out of range, and the funcs of a status.
import { LANGUAGES, generate } from "../../support/languages.js";
import { run } from "../../support/run.js";
import { scratch } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";

const SOURCE = `%chart Ledger
var stamps: List<Long> = []
func latest(): Long = stamps.last ?? 0
func text(): String = if (in(Open)) stamps.map(each => each.text).joined(",") else "closed"
state Open { add(stamp: Long) nil { stamps += [stamp] }  close Closed {} }
state Closed {}
`;

/** Each keeps a status while the chart moves on, and reads its funcs only then. */
const HOSTS = {
  swift: `let ledger = Ledger()
ledger.add(stamp: 1_700_000_000_000); ledger.add(stamp: Int64.min)
let earlier = ledger.status
ledger.close()
let latest: Int64 = earlier.latest
print(latest, earlier.text, ledger.status.text, "\\(earlier)".contains("latest"))`,
  kotlin: `fun main() = kotlinx.coroutines.runBlocking {
    val ledger = Ledger(this)
    ledger.add(1_700_000_000_000); ledger.add(Long.MIN_VALUE)
    val earlier = ledger.status.value
    ledger.close()
    val latest: Long = earlier.latest
    println("$latest \${earlier.text} \${ledger.status.value.text} \${"latest" in earlier.toString()}")
}`,
  java: `public class Main { public static void main(String[] args) {
    Ledger ledger = new Ledger();
    ledger.add(1_700_000_000_000L); ledger.add(Long.MIN_VALUE);
    Ledger.Status earlier = ledger.getStatus();
    ledger.close();
    long latest = earlier.getLatest();
    System.out.println(latest + " " + earlier.getText() + " " + ledger.getStatus().getText() + " " + earlier.toString().contains("latest"));
} }`,
  ts: `import { Ledger } from "./Ledger.js";
const ledger = new Ledger();
ledger.add(1_700_000_000_000); ledger.add(-1e300);
const earlier = ledger.status;
ledger.close();
console.log([earlier.latest, earlier.text, ledger.status.text, JSON.stringify(earlier).includes("latest")].join(" "));`,
  python: `from Ledger import Ledger
ledger = Ledger()
ledger.add(1_700_000_000_000); ledger.add(-10**30)
earlier = ledger.status
ledger.close()
print(earlier.latest, earlier.text, ledger.status.text, str("latest" in repr(earlier)).lower())`,
};

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: a status keeps the values of its funcs, and a clamped Long is logged once`,
    async (t) => {
      const folder = scratch(t, { [language.main]: HOSTS[language.name] });
      await generate(language, folder, { "Ledger.sm": SOURCE }, "--support=shared");
      const [command, ...args] = await language.build(folder);
      const { out, err } = await run(folder, command, args);
      t.is(out, "-9007199254740991 1700000000000,-9007199254740991 closed false\n");
      t.is(err.match(/Ledger got a number from its host that a Long cannot hold/g)?.length, 1, err);
    },
  );
