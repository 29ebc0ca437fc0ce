// What a source says about its own chart: tests and properties. Neither changes generated code.
import type { Span } from "../../diagnostics/diagnostic.js";
import type { ChartEvent, Expression, HostMember, TimeUnit } from "./chart.js";

export interface Property {
  readonly kind: "always" | "possible";
  readonly title: string;
  /** It asks no query. */
  readonly condition: Expression;
  readonly span: Span;
}

export interface ChartTest {
  readonly title: string;
  readonly steps: readonly TestStep[];
  readonly span: Span;
}

/** A step that does something to the chart. */
export type ActingStep =
  | {
      readonly kind: "send" | "ignored";
      readonly event: ChartEvent;
      readonly args: readonly Expression[];
    }
  | { readonly kind: "done" | "failed"; readonly task: HostMember; readonly result?: Expression }
  | { readonly kind: "wait"; readonly amount: Expression; readonly unit: TimeUnit }
  | { readonly kind: "restart" };

export type StepShape =
  | ActingStep
  | { readonly kind: "given"; readonly query: HostMember; readonly answers: readonly Expression[] }
  | { readonly kind: "expect"; readonly condition: Expression }
  /** Without `args`, any will do. */
  | { readonly kind: "called"; readonly member: HostMember; readonly args?: readonly Expression[] };

export type TestStep = StepShape & { readonly span: Span };

/** An event with one of these names is sent with `send` before it. */
export const STEP_WORDS: readonly string[] = [
  "send",
  "ignored",
  "wait",
  "given",
  "expect",
  "called",
  "restart",
];
