// `whip verify --since` and `whip test --suggest`, as processes in real repositories.
import test from "ava";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { commitAll } from "../support/shop.js";
import { ENDLESS_SEARCH } from "./support.js";

const FILE = "machines/order.sm";
const ORDER = `%chart Order
enum Way { post, pickUp }
var total: Int = 0
var way: Way = Way.post
state Basket { add(cents: Int) [cents > 0] nil { total += cents }  collect nil { way = Way.pickUp }  review Review {} }
state Review { edit Basket {} }
state Never { edit Basket {} }
`;
const AGREED = `${ORDER.replace("Review {} }", "Review { agreed = total } }")}var agreed: Int = 0
always "the price is the one that was shown" [!in(Review) || agreed == total]
`;
const testBlocksIn = (output) => output.match(/^test ".*" \{\n[^]*?^\}$/gm).join("\n");

async function released(t, files = {}) {
  const config = "name: shop\nsources: machines/*.sm\noutputs: [{ format: mermaid }]\n";
  const folder = scratch(t, { "whip.yml": config, [FILE]: ORDER, ...files });
  await git(folder, "init", "-q");
  await commitAll(folder);
  await git(folder, "tag", "v1");
  return folder;
}

test("a property that only an old snapshot breaks is broken, by a run that fails as a test", async (t) => {
  const folder = await released(t);
  write(folder, { [FILE]: AGREED });
  ended(t, await whip(folder, "verify"), 0, /proved always/);
  for (const files of [[], [FILE]])
    ended(
      t,
      await whip(folder, "verify", "--since", "v1", ...files),
      1,
      /From a snapshot of v1/,
      /restart from "chart1 Order Review total=int:1 /,
    );
  const { out } = await whip(folder, "verify", "--since", "v1");
  write(folder, { [FILE]: AGREED + testBlocksIn(out) });
  ended(t, await whip(folder, "test"), 1, /"the price is the one that was shown" does not hold/);
  write(folder, { [FILE]: AGREED.replace("state Review {", "$& [agreed != total] Basket {}") });
  ended(t, await whip(folder, "verify", "--since", "v1"), 0, /snapshots of v1, 1 proved/);
});

test("whip.yml gives the revisions, unless a flag does", async (t) => {
  const folder = await released(t);
  write(folder, { [FILE]: AGREED });
  await commitAll(folder);
  await git(folder, "tag", "v2");
  edit(folder, FILE, "cents > 0", "cents > 1");
  edit(folder, "whip.yml", "outputs", "since: [v2, v1]\noutputs");
  for (const files of [[], [FILE]])
    ended(t, await whip(folder, "verify", ...files), 1, /snapshots of v2 and v1, 1 broken/);
  ended(t, await whip(folder, "verify", "--since", "v2"), 0, /snapshots of v2, 1 proved/);
  ended(t, await whip(folder, "verify", "--since", "v2", "--since", "v1"), 1);
  edit(folder, "whip.yml", "[v2, v1]", "v3");
  ended(t, await whip(folder, "verify"), 2, /unknown-revision: v3/);
  await mustWhip(folder, "generate");
});

for (const [title, [from, to], message, mend] of [
  [
    "a renamed state",
    [/Review/g, "Summary"],
    /if Review is active.*write state Summary was Review/,
    ["state Summary", "$& was Review"],
  ],
  [
    "a renamed variable",
    [/total/g, "sum"],
    /loses its total.*write sum was total/,
    ["var sum", "$& was total"],
  ],
  [
    "a renamed value",
    [/pickUp/g, "inStore"],
    /if way is Way.pickUp.*inStore was pickUp/,
    ["post, inStore", "$& was pickUp"],
  ],
  [
    "a renamed chart",
    ["Order", "Purchase"],
    /Write %chart Purchase was Order/,
    ["Purchase", "$& was Order"],
  ],
])
  test(`${title} loses snapshots, until it has the \`was\` that the error offers`, async (t) => {
    const folder = await released(t);
    write(folder, { [FILE]: ORDER.replace(from, to) });
    ended(t, await whip(folder, "verify", "--since", "v1"), 1, /error lost-snapshot/, message);
    ended(
      t,
      await whip(folder, "verify", "--since", "v1", "--allow-lost"),
      0,
      /warning lost-snapshot/,
    );
    ended(
      t,
      await whip(folder, "verify", "--since", "v1", "--reporter", "github"),
      1,
      /::error file=machines\/order\.sm/,
    );
    edit(folder, FILE, ...mend);
    t.notRegex((await whip(folder, "verify", "--since", "v1")).all, /lost-snapshot/);
  });

test("a state that no snapshot is in may go, and a chart is followed to its new file", async (t) => {
  const folder = await released(t);
  await git(folder, "mv", FILE, "machines/moved.sm");
  edit(folder, "machines/moved.sm", /^state Never.*\n/m, "");
  write(folder, { "machines/new.sm": "%chart New\nfinal A {}" });
  ended(
    t,
    await whip(folder, "verify", "--since", "v1"),
    0,
    /Order: 2 situations and the snapshots of v1/,
    /new\.sm is no chart yet at v1/,
  );
});

test("a change to a used file is an update of the chart that uses it", async (t) => {
  const folder = await released(t, {
    "machines/kid.sm": "%chart Kid\nstate Typing { send Sent {} }\nfinal Sent {}",
    [FILE]:
      '%chart Order\n%use "kid.sm"\nchild kid: Kid\nstate A { Run kid()  kid.done B {}  kid.failed B {} }\nfinal B {}',
  });
  edit(folder, "machines/kid.sm", "Typing", "Writing");
  ended(
    t,
    await whip(folder, "verify", "--since", "v1", FILE),
    1,
    /no longer restores if kid\.Typing is active/,
  );
});

test("--since needs a repository", async (t) => {
  ended(
    t,
    await whip(scratch(t, { "a.sm": ORDER }), "verify", "a.sm", "--since", "v1"),
    2,
    /no-repository/,
  );
});

test("charts that take long share the cores, and each gets the verdicts that it gets alone", async (t) => {
  const folder = scratch(t, {
    "a.sm": ENDLESS_SEARCH,
    "b.sm": AGREED,
    "c.sm": ENDLESS_SEARCH.replace("Wide", "Wider"),
  });
  const chartsOf = async (...files) =>
    JSON.parse(
      (await whip(folder, "verify", ...files, "--max-situations=600000", "--reporter=json")).out,
    ).charts;
  t.deepEqual(await chartsOf("a.sm", "b.sm", "c.sm"), [
    ...(await chartsOf("a.sm")),
    ...(await chartsOf("b.sm")),
    ...(await chartsOf("c.sm")),
  ]);
});

for (const example of [
  "login/Login.sm",
  "checkout/Checkout.sm",
  "search/Search.sm",
  "chat/Chat.sm",
])
  test(`the tests that are suggested for ${example} pass, and take every transition`, async (t) => {
    const source = read(ROOT, "examples", example).replace(/^test [^]*/m, "");
    const folder = scratch(t, { "a.sm": source });
    const { out } = await whip(folder, "test", "--suggest", "a.sm");
    write(folder, { "a.sm": source + testBlocksIn(out) });
    ended(
      t,
      await whip(folder, "test", "--suggest", "a.sm"),
      0,
      /the tests took (\d+) of \1 transitions/,
    );
  });

test("a suggestion in JSON has each input, and a transition that no run takes is named", async (t) => {
  const folder = scratch(t, { "a.sm": ORDER });
  const [{ suggestions }] = JSON.parse(
    (await whip(folder, "test", "--suggest", "a.sm", "--reporter=json")).out,
  ).charts;
  t.deepEqual(
    suggestions.map(({ run }) => run?.moves.flatMap(({ input }) => input ?? []).join()),
    ["add(1)", "collect", "review,edit", undefined],
  );
  ended(
    t,
    await whip(folder, "test", "--suggest", "a.sm"),
    0,
    /a\.sm:7:15 no run was found that takes edit Basket, in Never/,
  );
});
