// What a simulation shows, of a chart or of a classic machine.

export interface TraceLine {
  readonly kind: "event" | "guard" | "taken" | "block" | "call" | "unhandled";
  readonly text: string;
}

export interface Outcome {
  readonly trace: readonly TraceLine[];
  readonly snapshot: string;
  /** For a chart, the innermost active states in written order. */
  readonly states?: readonly string[];
}
