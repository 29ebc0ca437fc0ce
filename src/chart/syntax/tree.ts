// The syntax tree of a chart. As a classic source's does, it holds every character of the text,
// and the fields of each node stand in written order.
import type { BrokenNode, Group, Token } from "../../syntax/tree.js";

interface Headed<Kind extends string> {
  readonly kind: Kind;
  readonly keyword: Token;
}

interface Declaring<Kind extends string> extends Headed<Kind> {
  readonly name: Token;
}

/** A name that may go on into a child, as in `verify.Entering`. */
export interface Dotted {
  readonly name: Token;
  /** The further names, each after its dot. */
  readonly dotted?: readonly Token[];
}

export interface Renamed {
  /** Each earlier name, after its `was`. */
  readonly was?: readonly Token[];
}

export interface ChartNode {
  readonly kind: "chart";
  readonly items: readonly (ItemNode | BrokenNode)[];
  readonly end: Token;
}

export type ItemNode = DeclarationNode | MemberNode;

/** What only the top of a chart has. */
export type DeclarationNode =
  | DirectiveNode
  | ImportNode
  | (Headed<"use"> & { readonly path: Token })
  | (Headed<"trace"> & { readonly count: Token })
  | TypeDeclarationNode
  | ConstantNode
  | VariableNode
  | MethodNode
  | FuncNode
  | ChildNode
  | (Headed<"private"> & { readonly names: readonly Token[] })
  | PropertyNode
  | (Headed<"test"> & { readonly title: Token; readonly steps: Group<StepNode> });

export interface PropertyNode extends Headed<"property"> {
  readonly title: Token;
  readonly condition: Group<ExpressionNode>;
  /** Of a `whenever`: what follows `then`, and the time after `within`. */
  readonly response?: Group<ExpressionNode>;
  readonly amount?: ExpressionNode;
  readonly unit?: Token;
}

export interface DirectiveNode extends Headed<"directive">, Renamed {
  /** It has its dots among its tokens. */
  readonly path: readonly Token[];
  readonly inputs?: Group<InputNode>;
  readonly result?: TypeNode;
}

export interface InputNode {
  readonly kind: "input";
  readonly unsaved?: Token;
  readonly declared: TypedNode;
}

export interface ChildNode extends Declaring<"child">, Renamed {
  readonly chart: Token;
}

export interface ImportNode extends Headed<"import"> {
  readonly language: Token;
  readonly path: readonly Token[];
  readonly from?: Token;
}

export type TypeDeclarationNode =
  | (Declaring<"enum"> & { readonly values: Group<EnumValueNode> })
  | (Declaring<"record"> & { readonly fields: Group<TypedNode> })
  /** Each language is followed by its spelling. */
  | (Declaring<"hostType"> & { readonly spellings: readonly Token[] });

export interface EnumValueNode extends Renamed {
  readonly kind: "enumValue";
  readonly name: Token;
}

export interface ConstantNode extends Declaring<"const"> {
  readonly value: ExpressionNode;
}

export interface VariableNode extends Headed<"var"> {
  readonly unsaved?: Token;
  readonly secret?: Token;
  readonly declared: TypedNode;
  readonly value: ExpressionNode;
}

export interface MethodNode extends Declaring<"method"> {
  readonly parameters: Group<TypedNode>;
  readonly result?: TypeNode;
  readonly repeatable?: Token;
  /** The name after `fails`. */
  readonly failure?: Token;
}

export interface FuncNode extends Declaring<"func"> {
  readonly parameters: Group<TypedNode>;
  readonly result: TypeNode;
  readonly value: ExpressionNode;
}

export interface TypedNode extends Renamed {
  readonly kind: "typed";
  readonly secret?: Token;
  readonly name: Token;
  readonly type: TypeNode;
}

export type TypeNode =
  | { readonly kind: "namedType"; readonly name: Token; readonly of?: TypeNode }
  | { readonly kind: "optionalType"; readonly of: TypeNode; readonly mark: Token }
  /** Only a result has one. */
  | (Headed<"secretType"> & { readonly of: TypeNode });

/** What any state may hold, the chart included. */
export type MemberNode =
  | StateNode
  | HistoryNode
  | (Headed<"initial"> & { readonly target: TargetNode })
  | (Headed<"block"> & { readonly body: Group<StatementNode> })
  | RunNode
  | TransitionNode;

export interface StateNode extends Declaring<"state">, Renamed {
  /** Of a final state. */
  readonly result?: ExpressionNode;
  readonly body: Group<MemberNode>;
}

export interface HistoryNode extends Declaring<"history">, Renamed {
  readonly deep?: Token;
  readonly target?: TargetNode;
}

export interface RunNode extends Declaring<"run"> {
  readonly args: Group<ArgumentNode>;
}

export interface TransitionNode {
  readonly kind: "transition";
  readonly trigger?: TriggerNode | TimerNode;
  readonly guard?: Group<ExpressionNode>;
  readonly target: TargetNode;
  readonly action: Group<StatementNode>;
}

export interface TriggerNode {
  readonly kind: "trigger";
  readonly name: Token;
  /** The word after a dot, such as `done`. */
  readonly outcome?: Token;
  readonly parameters?: Group<TypedNode>;
}

export interface TimerNode extends Headed<"timer"> {
  readonly amount: ExpressionNode;
  readonly unit: Token;
}

/** With neither `state` nor `states`, it is `nil`. */
export interface TargetNode {
  readonly kind: "target";
  readonly reenter?: Token;
  readonly state?: Token;
  readonly states?: Group<Token>;
}

export interface CallNode {
  readonly kind: "call";
  readonly name: Token;
  readonly args: Group<ArgumentNode>;
}

export interface AssignNode {
  readonly kind: "assign";
  readonly name: Token;
  readonly sign: Token;
  readonly value: ExpressionNode;
}

export interface LetNode extends Declaring<"let"> {
  readonly type?: TypeNode;
  readonly value: ExpressionNode;
}

/** An `if`, or with `earlier` an `else if`. */
export interface BranchNode extends Headed<"branch"> {
  readonly earlier?: BranchNode;
  readonly condition: ExpressionNode | LetNode;
  readonly body: Group<StatementNode>;
}

export type StatementNode =
  | AssignNode
  | LetNode
  | CallNode
  | (Headed<"raise"> & Dotted & { readonly args?: Group<ArgumentNode> })
  | { readonly kind: "if"; readonly branch: BranchNode; readonly otherwise?: Group<StatementNode> };

export interface BinaryNode {
  readonly kind: "binary";
  readonly left: ExpressionNode;
  readonly operator: Token;
  readonly right: ExpressionNode;
}

/** `owner.name`, `owner?.name` or `owner.name(args)`. */
export interface AccessNode {
  readonly kind: "member";
  readonly owner: ExpressionNode;
  readonly dot: Token;
  readonly name: Token;
  readonly args?: Group<ArgumentNode>;
}

export interface ConditionalNode extends Headed<"conditional"> {
  readonly condition: ExpressionNode;
  readonly ifSo: ExpressionNode;
  readonly otherwise: ExpressionNode;
}

/** `name => value` */
export interface LambdaNode {
  readonly kind: "lambda";
  readonly name: Token;
  readonly value: ExpressionNode;
}

export type ArgumentNode =
  | ExpressionNode
  | LambdaNode
  | { readonly kind: "labelled"; readonly label: Token; readonly value: ExpressionNode };

export type ExpressionNode =
  | { readonly kind: "name"; readonly name: Token }
  | { readonly kind: "literal"; readonly token: Token }
  | CallNode
  | (Headed<"in"> & Dotted)
  | AccessNode
  | ConditionalNode
  | { readonly kind: "brackets"; readonly inner: ExpressionNode }
  | { readonly kind: "list"; readonly items: Group<ExpressionNode> }
  | { readonly kind: "prefix"; readonly sign: Token; readonly operand: ExpressionNode }
  | BinaryNode;

/** `event(args)`, `task.done(value)` or `task.failed`, with the names of any children in front. */
export interface SubjectNode extends Dotted {
  readonly kind: "subject";
  readonly args?: Group<ArgumentNode>;
}

/** A step of a test. Without `keyword`, it sends its subject. */
export interface StepNode {
  readonly kind: "step";
  readonly keyword?: Token;
  readonly subject?: SubjectNode;
  /** The state that runs the task, in `load.done in Left`. */
  readonly place?: Headed<"place"> & Dotted;
  readonly value?: ExpressionNode;
  readonly unit?: Token;
  /** A snapshot, a timer or a preview's name, in quotes. */
  readonly text?: Token;
  /** The query of a `given`, and its answers with their commas. */
  readonly name?: Token;
  readonly answers?: readonly (ExpressionNode | Token)[];
}

/** The names in a list, without its brackets and commas. */
export function namesIn(tokens: readonly (Token | BrokenNode)[]): Token[] {
  return tokens.filter((each): each is Token => each.kind === "token" && each.type !== "sign");
}

export function formerNamesIn({ was = [] }: Renamed): Token[] {
  return was.filter((_, index) => index % 2 === 1);
}

/** Its first name, and each that follows a dot. */
export function namesAlong({ name, dotted = [] }: Dotted): [Token, ...Token[]] {
  return [name, ...namesIn(dotted)];
}

export function chartDirectiveIn(items: readonly ItemNode[]): DirectiveNode | undefined {
  return items
    .filter((item) => item.kind === "directive")
    .find(({ keyword }) => keyword.text === "%chart");
}
