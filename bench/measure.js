import { spawnSync } from "node:child_process";
import { ENV, WHIP } from "../test/support/run.js";

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[
    Math.min(values.length - 1, Math.floor(values.length * share))
  ];
}

export const median = (values) => percentile(values, 0.5);
export const whipCommand = (...args) => [process.execPath, WHIP, ...args];

/** Milliseconds from start to exit. A wrong exit code would measure the wrong thing, and throws. */
export function timeOf(cwd, [command, ...args], code = 0) {
  const began = performance.now();
  const { status, stderr } = spawnSync(command, args, { cwd, env: ENV, maxBuffer: Infinity });
  const milliseconds = performance.now() - began;
  if (status !== code) throw new Error(`${args.join(" ")} exited ${status}: ${stderr}`);
  return milliseconds;
}

export const bareNode = () => timeOf(".", [process.execPath, "-e", "0"]);

/** Alternates with a bare Node, so that both meet the same load. */
export function againstBareNode(measure, runs = 21) {
  const pairs = Array.from({ length: runs }, () => [measure(), bareNode()]);
  const [own, bare] = [0, 1].map((index) => median(pairs.map((pair) => pair[index])));
  return { value: own / bare, detail: `${own.toFixed(0)} ms / ${bare.toFixed(0)} ms` };
}

/** In megabytes, of a Node command. */
export function peakMemoryOf(cwd, [node, ...args]) {
  const report =
    'data:text/javascript,process.on("exit", () => console.log(`\\n${process.resourceUsage().maxRSS}`))';
  const options = { cwd, env: ENV, encoding: "utf8", maxBuffer: Infinity };
  const { stdout } = spawnSync(node, ["--import", report, ...args], options);
  return stdout.trim().split("\n").at(-1) / 1024;
}
