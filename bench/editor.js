import { readFileSync } from "node:fs";
import { languageServer } from "../test/support/lsp.js";
import { bareNode, median } from "./measure.js";

const step = (n) => `state Step${n} {
    Entry { show("step ${n}") }
    Run load(${n})
    next(amount: Int) [amount > 0 && tries < 3] Step${(n + 1) % 111} { tries += 1 }
    load.done(result: Int) Step${(n + 2) % 111} { tries = result }
    load.failed nil { show("failed") }
    after(30s) Step0 {}
}
`;
/** 1,003 lines. */
const CHART = `%chart Steps\nvar tries: Int = 0\naction show(text: String)\ntask load(page: Int): Int\n${Array.from({ length: 111 }, (_, n) => step(n)).join("\n")}`;
const TYPED = 'back [tries > 1] Step7 { show("back") }';

/** Linux alone says how much memory another process has. */
function memoryOf({ pid }) {
  return /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] / 1024;
}

/** A transition is typed into the middle of the chart and deleted again, so most keystrokes leave a syntax error. */
export async function* editor(t) {
  const server = await languageServer(t);
  const file = server.open(CHART.replace("Run load(55)", "$&\n     // here"));
  await file.diagnostics();
  const [times, bare, memory] = [[], [], []];
  for (let edit = 0; edit < 2000; edit++) {
    const at = edit % (TYPED.length + 1);
    const began = performance.now();
    if (at < TYPED.length) file.type(" // here", `${TYPED[at]} // here`);
    else file.type(`${TYPED} // here`, " // here");
    await file.diagnostics();
    times.push(performance.now() - began);
    if (edit % 50 === 0) bare.push(bareNode());
    if (process.platform === "linux") memory.push(memoryOf(server.child));
  }
  const [own, node] = [median(times), median(bare)];
  yield {
    name: "diagnostics after a keystroke, 1,000 lines",
    value: own / node,
    most: 1,
    detail: `${own.toFixed(0)} ms / ${node.toFixed(0)} ms`,
  };
  const [early, late] = [median(memory.slice(500, 1000)), median(memory.slice(1500))];
  const name = "memory, last 500 edits against 500 to 1,000";
  yield memory.length > 0
    ? { name, value: late / early, most: 1.1, detail: `${late.toFixed(0)} MB` }
    : { name, skipped: "it needs Linux" };
}
