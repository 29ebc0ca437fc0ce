// Every text that generated code gives out, searched for secrets. The chart has also taken the names that Whip would add.
import { LANGUAGES, execute, generate, kotlin, swift } from "../support/languages.js";
import { mustWhip } from "../support/run.js";
import { scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const SOURCES = {
  "Vault.sm": `%chart Vault
%trace 1
%use "Dial.sm"
enum Step { first }
record Card { owner: String, secret number: String }
child dial: Dial
var card: Card? = nil
secret var pin: String = ""
unsaved var typed: String = ""
trace nil {}
onTransition nil {}
state Open {
  Run dial()
  dial.failed nil {}
  keep(label: String, one: String, two: String, given: Card) nil { pin = one; typed = two; card = given.with(owner: label) }
}
state Unreached { late(label: String, secret code: String, given: Card) nil {} }`,
  "Dial.sm": "%chart Dial state Idle {} state Unreached { turn(secret to: String) nil {} }",
};

const MAINS = {
  swift: `let vault = Vault(), card = Vault.Card(owner: "shown", number: "hush")
vault.onUnhandled = { print($0, String(reflecting: $0)); dump($0) }
vault.whipOnTransition = { (step: Vault.WhipStep) in print(step) }
for _ in 1...3 { vault.keep(label: "shown", one: "hush", two: "hush", given: card); print(vault.whipTrace()) }
vault.late(label: "unheard", code: "hush", given: card); vault.dial(.turn(to: "hush")); vault.trace()
print(vault.status, card, Vault.Event.trace, vault.restore("hush"), vault.restoreProblem!); dump(vault.status)
print(vault.snapshot().components(separatedBy: "hush").count - 1, vault.status.card!.number.count)`.replace(
    /^/,
    "import Foundation\n",
  ),
  kotlin: `fun main(): Unit = kotlinx.coroutines.runBlocking {
  val (vault, card) = Vault(scope = this) to Vault.Card("shown", "hush")
  vault.onUnhandled = { println(it) }
  vault.whipOnTransition = { step: Vault.WhipStep -> println(step) }
  repeat(3) { vault.keep("shown", "hush", "hush", card); println(vault.whipTrace()) }
  vault.late("unheard", "hush", card); vault.dial(Dial.Event.Turn("hush")); vault.trace()
  println("\${vault.status.value} $card \${vault.restore("hush")} \${vault.restoreProblem}")
  println("\${vault.snapshot().split("hush").size - 1} \${vault.status.value.card!!.number.length}")
}`,
  java: `public class Main { public static void main(String[] args) {
  Vault vault = new Vault(); Vault.Card card = new Vault.Card("shown", "hush");
  vault.setOnUnhandled(System.out::println);
  vault.setWhipOnTransition((Vault.WhipStep step) -> System.out.println(step));
  for (int n = 0; n < 3; n++) { vault.keep("shown", "hush", "hush", card); System.out.println(vault.whipTrace()); }
  vault.late("unheard", "hush", card); vault.dial(new Dial.Event.Turn("hush")); vault.trace();
  System.out.println(vault.getStatus() + " " + card + " " + vault.restore("hush") + " " + vault.getRestoreProblem());
  System.out.println((vault.snapshot().split("hush").length - 1) + " " + vault.getStatus().getCard().getNumber().length());
} }`,
  ts: `import { Vault, type VaultWhipStep } from "./Vault.js";
const [vault, card] = [new Vault(), { owner: "shown", number: "hush" }];
const show = (value: unknown) => console.log(value, JSON.stringify(value));
vault.onUnhandled = show;
vault.whipOnTransition = (step: VaultWhipStep) => show(step);
for (let n = 0; n < 3; n++) { vault.keep("shown", "hush", "hush", card); show(vault.whipTrace()); }
vault.late("unheard", "hush", card); vault.dial({ type: "turn", to: "hush" }); vault.trace();
[vault.status, vault.restore("hush"), vault.restoreProblem].forEach(show);
console.log(\`\${vault.snapshot().split("hush").length - 1} \${vault.status.card!.number.length}\`);`,
  python: `from Dial import DialTurnEvent
from Vault import Vault, VaultCard
vault, card = Vault(), VaultCard("shown", "hush")
vault.on_unhandled = print
vault.whip_on_transition = print
for _ in range(3):
    vault.keep("shown", "hush", "hush", card)
    print(vault.whip_trace())
vault.late("unheard", "hush", card); vault.dial(DialTurnEvent("hush")); vault.trace()
print(vault.status, card, vault.restore("hush"), vault.restore_problem)
assert vault.status.card
print(vault.snapshot().count("hush"), len(vault.status.card.number))`,
};

for (const language of LANGUAGES)
  testWith(...language.needs)(`${language.name}: only the snapshot has a secret`, async (t) => {
    const folder = scratch(t, { [language.main]: MAINS[language.name] });
    await generate(language, folder, SOURCES);
    // The fakes must compile beside it, without any task.
    if (language === swift || language === kotlin)
      await mustWhip(folder, `--format=${language.name}-fakes`, "Vault.sm");
    const output = await execute(folder, await language.build(folder));
    t.notRegex(output, /hush/);
    for (const shown of [
      /label.{1,3}unheard/,
      /owner.{1,3}shown/,
      /trigger.{1,3}keep/,
      / from Open .*card\.owner=/,
      /already started/,
      /^2 4$/m,
    ])
      t.regex(output, shown);
  });
