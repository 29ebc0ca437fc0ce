// The examples' own tests and properties must notice each of these mistakes, and `whip diff` must show a run for it.
import test from "ava";
import { compareBehaviour } from "../../build/proving/comparing/behaviour.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { ROOT, read } from "../support/scratch.js";
import { chartOf, verified } from "./support.js";

const FAULTS = {
  "login/Login.sm": [
    ["attempts >= mostAttempts] Paused", "attempts > mostAttempts] Paused"],
    ["mostAttempts = 3", "mostAttempts = 4"],
    ["[attempts >= mostAttempts] Paused {}", ""],
    ["checkPassword.failed Form { notice = Notice.offline }", ""],
    ["checkCode.failed Waiting { notice = Notice.offline }", ""],
    ["after(20s) Form { notice = Notice.offline }", ""],
    ["after(5min) Form { attempts = 0; notice = nil }", ""],
    ["after(5min)", "after(5s)"],
    ["after(45s)", "after(44s)"],
    ["Answer.needsCode] SecondStep", "Answer.needsCode] SignedIn"],
    ["checkCode.done Waiting", "checkCode.done SignedIn"],
    ["[isRight]", "[!isRight]"],
    ["checkCode.done Waiting { attempts += 1;", "checkCode.done Waiting {"],
    ['Exit { secret = "" }', ""],
    ["Entry { attempts = 0; report", "Entry { report"],
    ["var attempts", "unsaved var attempts"],
    ["Run checkCode(email, secret)", "Run checkCode(secret, email)"],
    ["resend JustSent", "resend nil"],
  ],
  "checkout/Checkout.sm": [
    ["[lines.count > 0] Resume", "[lines.count >= 0] Resume"],
    ["[line.count > 0]", "[line.count >= 0]"],
    ["line.cents * line.count", "line.cents + line.count"],
    ["lines = []; total = 0", "lines = []"],
    ["] Resume {", "] Ordering {"],
    ["after(15min) Basket { trouble = Trouble.expired }", ""],
    ["charge.failed Review { trouble = Trouble.unknownOutcome }", ""],
    ["charge.failed Review", "charge.failed reenter(Paying)"],
    ["[number != nil] Paid", "[number == nil] Paid"],
    ["Review { address = to }", "Review {}"],
    ["var address", "unsaved var address"],
  ],
};

async function verdictsOn(source) {
  const results = [...runTests(await chartOf(source)).results, ...(await verified(source)).results];
  return [...new Set(results.map(({ verdict }) => verdict))];
}

for (const [file, faults] of Object.entries(FAULTS)) {
  const source = read(ROOT, "examples", file);

  test(`${file} passes its tests, which take every transition, and is proved`, async (t) => {
    t.deepEqual(await verdictsOn(source), ["passed", "proved"]);
    t.deepEqual(runTests(await chartOf(source)).coverage.untaken, []);
  });

  for (const [right, wrong] of faults)
    test(`${file} with ${wrong || "nothing"} in place of ${right}`, async (t) => {
      const faulty = source.replace(right, wrong);
      t.regex((await verdictsOn(faulty)).join(), /failed|broken/);
      const charts = [await chartOf(source), await chartOf(faulty)];
      t.like(await compareBehaviour(charts, { maxSituations: 20_000 }), { verdict: "different" });
    });
}
