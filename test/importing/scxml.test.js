// Cases written from the SCXML standard.
import test from "ava";
import { imported, started } from "./support.js";

const documentOf = (body, attributes = "") =>
  `<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" ${attributes}>\n${body}\n</scxml>`;
const data = (...pairs) =>
  `<datamodel>${pairs.map(([id, expr]) => `<data id="${id}" ${expr === undefined ? "" : `expr="${expr}"`}/>`).join("")}</datamodel>`;
const checking = (cond, entry = "") =>
  `<state id="a"><onentry>${entry}</onentry><transition cond="${cond}" target="yes"/><transition target="no"/></state><final id="yes"/><final id="no"/>`;

/** Each has a document, the events that are sent, and the states at the end. */
for (const [title, [body, events, states]] of Object.entries({
  "an unguarded transition hides a later guarded one": [
    '<state id="a"><transition event="t" target="b"/><transition event="t" cond="true" target="c"/></state><state id="b"/><state id="c"/>',
    "t",
    "b",
  ],
  "a * before a named event takes it": [
    '<state id="a"><transition event="*" target="b"/><transition event="t" target="c"/></state><state id="b"/><state id="c"/>',
    "t",
    "b",
  ],
  "a prefix takes whole words": [
    '<state id="a"><transition event="user" target="b"/></state><state id="b"><transition event="user.*" target="c"/><transition event="users user.load" target="a"/></state><state id="c"/>',
    "userLoad users",
    "a",
  ],
  "a * takes the event of a state that is done": [
    '<state id="p"><transition event="*" target="b"/><final id="f"/></state><state id="b"/>',
    "",
    "b",
  ],
  "a raised event that nothing takes": [
    '<state id="a"><onentry><raise event="lost"/></onentry></state>',
    "",
    "a",
  ],
  "names that a chart cannot have": [
    '<state id="log-in"><transition event="in" target="logIn"/></state><state id="logIn"><transition event="test" target="final"/></state><state id="final"><transition event="1" target="é 2"/></state><state id="é"/>'.replace(
      "é 2",
      "é",
    ),
    "inEvent test event1",
    "e",
  ],
  "states without ids, and an editor's own elements": [
    '<state xmlns:q="urn:q" q:x="1"><q:layout><send/></q:layout><state/></state>',
    "",
    "state2",
  ],
  "the content of an initial": [
    `${data(["n", 1])}<state id="p"><onentry><assign location="n" expr="n * 2"/></onentry><initial><transition target="a"><assign location="n" expr="n + 1"/></transition></initial>${checking("n === 3")}</state>`,
    "",
    "yes",
  ],
  "data without a value that is assigned first": [
    data(["n"], ["s"]) +
      checking(
        "n == 2 &amp;&amp; s + 'b' === 'ab'",
        `<assign location="n" expr="2;"/><assign location="s" expr="'a'"/>`,
      ),
    "",
    "yes",
  ],
  "data made from earlier data": [
    data(["a", "1 + 2"], ["b", "a * 2"]) + checking("b == 6"),
    "",
    "yes",
  ],
  "a division, which does not round": [data(["n", 7]) + checking("n / 2 > 3"), "", "yes"],
  "a number that outgrows an Int": [data(["n", 2147483647]) + checking("n + 1 > n"), "", "yes"],
  "NaN, 0 and the empty string are falsy": [
    data(["n", 0], ["s", "''"]) + checking("!(n / n) &amp;&amp; !(n || s)"),
    "",
    "yes",
  ],
  "elseif and else, and a log that is dropped": [
    data(["n", 2]) +
      checking(
        "n == 20",
        '<log expr="_event.name"/><if cond="n == 1"><raise event="x"/><elseif cond="n == 2"/><assign location="n" expr="20"/><else/><assign location="n" expr="0"/></if>',
      ),
    "",
    "yes",
  ],
}))
  test(title, async (t) => {
    const { text, refusals } = await imported("flow.scxml", documentOf(body));
    t.is(refusals, undefined);
    const chart = await started(text);
    for (const event of events.match(/\w+/g) ?? []) t.truthy(chart.send(event), event);
    t.is(chart.states().join(), states);
  });

test("the chart is formatted, has Default for a *, and says which types are guesses", async (t) => {
  const body = `${data(["n", 0])}<state id="p"><transition event="again" target="a"/><state id="a"><transition event="go.on" target="b"/><transition event="*" target="b"><assign location="n" expr="n+1"/></transition></state><state id="b"/></state>`;
  t.is(
    (await imported("my-flow.scxml", documentOf(body))).text,
    `%chart myFlow

// Int is a guess. It stops at 32 bits, which the original's numbers do not.
var n: Int = 0

state p {
    again reenter(a) {}

    state a {
        goOn b {}
        Default b { n = n + 1 }
    }
    state b {}
}
`,
  );
});

const inEntry = (content) => `${data(["n", 0])}<state id="a"><onentry>${content}</onentry></state>`;
for (const [body, reason, attributes] of [
  [inEntry('<send event="e" target="#_parent"/>'), /<send>/],
  [inEntry('<if cond="n"><send event="e" delay="1s"/></if>'), /<send>/],
  [
    '<state id="a"><onentry><send event="e" delay="1s"/></onentry><transition event="e t" target="a"/></state>',
    /no state's timer can stand for/,
  ],
  [inEntry("<script>process.exit(7)</script>"), /<script>/],
  [inEntry('<foreach array="n" item="i"/>'), /<foreach>/],
  [inEntry('<q:beep xmlns:q="urn:q"/>'), /<q:beep>/],
  [inEntry('<log expr="n++"/>'), /<log>/],
  [inEntry('<assign location="n" expr="process.exit(7)"/>'), /process\.exit/],
  [inEntry('<assign location="n" expr="_event.data"/>'), /_event\.data/],
  [inEntry(`<assign location="n" expr="'a'"/>`), /is a string, and n a number/],
  [inEntry(`<assign location="n" expr="n + '1'"/>`), /between a number and a string/],
  [inEntry('<assign location="n" expr="1 % n"/>'), /may be 0/],
  [inEntry('<assign location="n" expr="n || 1"/>'), /pick a value/],
  [inEntry('<assign location="m" expr="1"/>'), /no id of data/],
  [inEntry(`<assign location="n" expr="${"(".repeat(900)}1"/>`), /no ECMAScript expression/],
  [inEntry(`<assign location="n" expr="${"1+".repeat(50_000)}1"/>`), /too long/],
  ['<state id="a"><invoke src="other.scxml"/></state>', /<invoke>/],
  ['<final id="a"><donedata><content><x/></content></donedata></final>', /<donedata>/],
  ['<state id="a"><transition target="b"/></state>', /target b/],
  ['<state id="a"/><state id="a"/>', /second state/],
  ['<datamodel><data id="n" src="n.json"/></datamodel><state id="a"/>', /from a file/],
  [data(["n"]) + checking("n === 0"), /still undefined/],
  [`<state id="a">${data(["n", 1])}</state>`, /late binding/, 'binding="late"'],
  [
    '<state id="p"><history id="h"><transition target="a"><raise event="e"/></transition></history><state id="a"/></state>',
    /by default/,
  ],
  [
    '<state id="o"><transition event="t" target="a"/></state><state id="p"><initial><transition target="a"><raise event="e"/></transition></initial><state id="a"/></state>',
    /by default/,
  ],
  [
    '<state id="a"><transition event="t" target="a b"/></state><state id="b"/>',
    /not in different regions/,
  ],
  ['<state id="a">&secret;</state>', /undefined entity/],
  ["<state>".repeat(5000), /nested past/],
])
  test(`refuses, with its line: ${body.slice(-150)}`, async (t) => {
    const { refusals } = await imported("flow.scxml", documentOf(body, attributes));
    t.regex(refusals[0], /^2: /);
    t.regex(refusals[0], reason);
  });

test("an event that a document sends itself comes after its delay, unless it is cancelled", async (t) => {
  const body = `<state id="a">
      <onentry><send event="late" delay="2s"/><send id="x" event="soon" delayexpr="'500ms'"/></onentry>
      <onexit><cancel sendid="x"/></onexit>
      <transition event="go" target="b"/><transition event="soon" target="c"/>
    </state>
    <state id="b"><transition event="soon" target="c"/><transition event="late" target="d"/></state>
    <state id="c"/><state id="d"/>`;
  const { text } = await imported("a.scxml", documentOf(body));
  for (const [event, milliseconds, state] of [
    ["none", 499, "a"],
    ["none", 500, "c"],
    ["go", 1999, "b"],
    ["go", 2000, "d"],
  ]) {
    const chart = await started(text);
    chart.send(event);
    chart.recording.play({ kind: "wait", milliseconds });
    t.deepEqual(chart.states(), [state]);
  }
});

test("a final state's data reaches the transition on its parent's end", async (t) => {
  const final = (id, code) =>
    `<final id="${id}"><donedata><param name="code" expr="n + ${code}"/></donedata></final>`;
  const body = `${data(["n", 1])}<state id="p">
      <transition event="done.state.p" cond="_event.data.code == 8" target="yes"><assign location="n" expr="_event.data.code"/></transition>
      <transition event="done.state.p" target="no"/>
      <state id="a"><transition event="good" target="f"/><transition event="bad" target="g"/></state>${final("f", 7)}${final("g", 0)}
    </state><state id="yes"/><state id="no"/>`;
  const { text } = await imported("a.scxml", documentOf(body));
  for (const [event, state, n] of [
    ["good", "yes", 8],
    ["bad", "no", 1],
  ]) {
    const chart = await started(text);
    chart.send(event);
    t.deepEqual([chart.states(), chart.variables().n], [[state], n]);
  }
});

test("each thing that cannot be carried is named", async (t) => {
  const { refusals } = await imported(
    "a.scxml",
    documentOf("<state>\n<invoke/>\n<onexit><foreach/></onexit>\n</state>"),
  );
  t.deepEqual(refusals, ["3: <invoke> cannot be imported.", "4: <foreach> cannot be imported."]);
});

test("entities are neither expanded nor fetched", async (t) => {
  const laughs = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join(
    "",
  );
  for (const declarations of [`<!ENTITY e0 "ha">${laughs}`, '<!ENTITY e30 SYSTEM "secret.txt">'])
    t.regex(
      (
        await imported(
          "a.scxml",
          `<!DOCTYPE scxml [${declarations}]>${documentOf('<state id="&e30;"/>')}`,
        )
      ).refusals[0],
      /^1: A DOCTYPE/,
    );
  t.regex(
    (
      await imported(
        "a.scxml",
        `<!DOCTYPE scxml SYSTEM "gone.dtd">${documentOf('<state id="&#65;"/>')}`,
      )
    ).text,
    /state A/,
  );
});
