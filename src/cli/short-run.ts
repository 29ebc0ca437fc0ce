import { installation } from "../installation/current.js";

/**
 * V8's defaults suit a process that lives long. A check or a run of tests ends before inlining pays,
 * and would spend its first half growing the heap in small steps: on two cores, the two cost a sixth
 * of its time. Once a flag is set, V8 takes no more code caches, so call this as late as possible.
 */
export function tuneForShortRun(): void {
  installation.setV8Flag("--no-turbo-inlining");
  installation.setV8Flag("--semi-space-growth-factor=8");
}
