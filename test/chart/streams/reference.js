// The host of the stream charts, for the interpreter. Each file in drivers/ is the same host for generated code.
//
// - Opening takes a step of the plan, and fails if that is a failure. Asking for an item takes the next step.
// - SEND sends an event from inside the stream, and then gives an item, which may by then be unwanted.
// - RESTORE stops the chart from inside the stream, restores a new one, and then gives the old one an item.
// - A stream that is no longer live takes no step. It gives the item -7, which must never be heard.
// - Past the end of the plan, every step is END, so each run finishes.
import { Reason } from "../../../build/chart/interpreter/operators.js";
import { ChartRunner } from "../../../build/chart/interpreter/runner.js";
import { chartOf } from "../../proving/support.js";
import { END, FAIL, FAIL_WITH_REASON, RESTORE, SEND } from "./charts.js";

export async function referenceTrace({ source, files, plan }) {
  const [chart, trace, jobs] = [await chartOf(source, files), [], []];
  let [position, runner] = [0];
  const failsBy = (call, step) => {
    if (step === FAIL) call.fail(new Error("plain"));
    if (step === FAIL_WITH_REASON) call.fail(new Reason(call.task.failure, [position]));
    return step === FAIL || step === FAIL_WITH_REASON;
  };
  const launch = (call) => {
    let isCancelled = false;
    const pull = () => {
      if (isCancelled) return call.give(-7);
      const step = plan[position++] ?? END;
      if (failsBy(call, step)) return;
      if (step === END) return call.succeed();
      const item = position;
      if (step === SEND) runner.send({ name: "poke", args: [] });
      if (step === RESTORE) renew(runner.snapshot());
      call.give(item);
      jobs.push(pull);
    };
    trace.push(`open ${call.args[0]}`);
    const step = plan[position++];
    jobs.push(() => failsBy(call, step) || (call.open(), jobs.push(pull)));
    return () => (isCancelled = true);
  };
  const renew = (snapshot) => {
    runner?.stop();
    runner = new ChartRunner(chart, {
      launch,
      call: (_, args) => void trace.push(`mark ${args.join(" ")}`),
      onSnapshot: (text) => trace.push(text),
      onError: () => trace.push("error"),
      log: (text) => trace.push(text),
    });
    if (snapshot) runner.restore(snapshot);
    else runner.start();
  };
  renew();
  while (jobs.length > 0) jobs.shift()();
  if (!runner.status.finished) throw new Error(`The run has stalled.\n${source}`);
  return trace;
}
