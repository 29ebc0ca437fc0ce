// No input ends the server.
import test from "ava";
import { languageServer } from "../support/lsp.js";
import { seeded } from "../support/random.js";
import { until } from "../support/run.js";
import { ROOT, read } from "../support/scratch.js";
import { CHART, CLASSIC } from "./sources.js";

const REQUESTS = {
  completion: {},
  hover: {},
  definition: {},
  prepareRename: {},
  references: { context: { includeDeclaration: false } },
  documentSymbol: {},
  formatting: { options: {} },
  codeAction: {
    range: { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } },
    context: { diagnostics: [] },
  },
  "whip/diagram": {},
};

async function askAll(file, position) {
  await file.diagnostics();
  for (const [method, params] of Object.entries(REQUESTS))
    await file.ask(method, { ...params, position });
  file.close();
}

test("every request is answered, wherever a source breaks off or has a hole", async (t) => {
  const server = await languageServer(t);
  const sources = [CHART, CLASSIC, read(ROOT, "examples/search/Search.sm")];
  for (let seed = 0; seed < 300; seed++) {
    const [{ below, pick }, source] = [seeded(seed), sources[seed % sources.length]];
    const cut = below(source.length);
    const odd = pick(["", "", "{", "}", "(", "[", '"', "/*", ".", "::", "%", "\uD83D", "\0", "\r"]);
    const file = server.open(
      source.slice(0, cut) + odd + source.slice(cut + pick([0, below(20), source.length])),
    );
    await askAll(file, file.positionAt(cut));
  }
  t.deepEqual(server.logged, []);
});

test("so it is in sources that are deep, long or circular", async (t) => {
  const server = await languageServer(t);
  for (const [text, name] of [
    [""],
    [`%chart A\n${"state B {".repeat(20_000)}`],
    [`%chart A\ngo [${"([!".repeat(20_000)}`],
    [`%chart A\nvar v: ${"List<".repeat(20_000)}`],
    [
      `%chart A\nconst a = b\nconst b = a.x\nstate S { go [a${".x".repeat(20_000)}] S { f(${"a + ".repeat(20_000)}a) } }`,
    ],
    [`%chart A\nconst a = ${"if (b) ".repeat(20)}c`],
    [`%map M\n%%\nS { go [${"(".repeat(20_000)}`],
    [`%chart A\n<<<<<<< ours\n${" ".repeat(9_000_000)}`],
    ["name: Lamp\nstates: [A]\ntransitions: { A: { go: B } }", "lamp.yml"],
  ]) {
    const file = server.open(text, name);
    await askAll(file, file.positionAt(text.length - 20));
  }
  t.deepEqual(server.logged, []);
});

test("it outlives messages that make no sense, and ends as the protocol says", async (t) => {
  const { child, connection, open, exited } = await languageServer(t);
  for (const body of [
    "{",
    "7",
    "null",
    "[]",
    '{"jsonrpc":"2.0","method":"textDocument/didOpen"}',
    '{"jsonrpc":"2.0","method":"textDocument/didChange","params":{}}',
    '{"jsonrpc":"2.0","method":"$/cancelRequest"}',
  ])
    child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  child.stdin.write("Colour: red\r\n\r\n");
  // After a bad header the server reads on only when more comes.
  let refusal;
  connection.sendRequest("textDocument/hover", {}).catch((thrown) => (refusal = thrown));
  await until(() => connection.sendNotification("$/nothing").then(() => refusal));
  await t.throwsAsync(connection.sendRequest("no/such", {}));
  const file = open(CHART);
  t.is(await file.ask("hover", { textDocument: { uri: "file:///closed.sm" } }), null);
  t.is(await file.ask("hover", { position: { line: 999, character: -5 } }), null);
  t.deepEqual(await file.diagnostics(), []);
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  t.is(await exited, 0);
});

test("it works only between initialize and shutdown", async (t) => {
  const textDocument = { uri: "file:///early.sm", languageId: "whip", version: 1, text: CHART };
  const outline = (connection) =>
    connection.sendRequest("textDocument/documentSymbol", { textDocument });
  const { connection, exited } = await languageServer(t, [], async (early) => {
    await early.sendNotification("textDocument/didOpen", { textDocument });
    await t.throwsAsync(outline(early), { code: -32002 });
  });
  t.is(await outline(connection), null);
  await t.throwsAsync(connection.sendRequest("initialize", { capabilities: {} }), { code: -32600 });
  await connection.sendRequest("shutdown");
  await t.throwsAsync(outline(connection), { code: -32600 });
  await connection.sendNotification("exit");
  t.is(await exited, 0);
});

test("it ends when its editor has gone", async (t) => {
  const { child, open, exited } = await languageServer(t);
  await open(`${CHART}always "p" [false]`).diagnostics(({ length }) => length > 0);
  child.stdin.end();
  t.is(await exited, 1);
});
