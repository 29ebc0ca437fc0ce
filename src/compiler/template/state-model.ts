export interface TemplateTransition {
  readonly name: string;
  readonly startState: string;
  readonly endState: string;
  readonly guard?: string;
  readonly action?: string;
}

/** What a user's template sees. */
export interface StateModel {
  readonly name: string;
  readonly package: string;
  readonly states: readonly string[];
  readonly transitions: readonly TemplateTransition[];
  readonly transitionSet: readonly string[];
  // Only a chart has the rest. Types are as its source spells them.
  readonly inputs?: readonly { readonly name: string; readonly type: string }[];
  readonly result?: string;
  readonly children?: readonly { readonly name: string; readonly chart: string }[];
}
