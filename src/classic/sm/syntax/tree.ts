// The syntax tree of a classic .sm source.
import type { BrokenNode, Group, Token } from "../../../syntax/tree.js";

export interface SourceNode {
  readonly kind: "source";
  readonly items: readonly (DirectiveNode | MapNode | BrokenNode)[];
  readonly end: Token;
}

export interface DirectiveNode {
  readonly kind: "directive";
  readonly keyword: Token;
  readonly value?: NameNode;
  /** The values of an `%enum`. */
  readonly values?: Group<NameNode>;
}

/** Only a broken source lacks `open` or `close`. */
export interface MapNode {
  readonly kind: "map";
  readonly keyword: Token;
  readonly name: Token;
  readonly open?: Token;
  readonly states: readonly (StateNode | BrokenNode)[];
  readonly close?: Token;
}

export interface StateNode {
  readonly kind: "state";
  readonly name: Token;
  readonly blocks: readonly (BlockNode | BrokenNode)[];
  /** Only a broken source lacks it. */
  readonly transitions?: Group<TransitionNode>;
}

/** An Entry or an Exit. */
export interface BlockNode {
  readonly kind: "block";
  readonly name: Token;
  readonly action: Group<CodeNode>;
}

export interface TransitionNode {
  readonly kind: "transition";
  readonly event: Token;
  readonly signature?: Group<ParameterNode> | BrokenNode;
  readonly guard?: Group<CodeNode> | BrokenNode;
  readonly target: TargetNode | BrokenNode;
  /** Only a broken source lacks it. */
  readonly action?: Group<CodeNode>;
}

export interface ParameterNode {
  readonly kind: "parameter";
  readonly name: Token;
  readonly colon: Token;
  readonly type: TypeNode;
}

export type TypeNode =
  | { readonly kind: "type"; readonly name: NameNode; readonly args?: Group<TypeNode> }
  | { readonly kind: "optional"; readonly of: TypeNode; readonly mark: Token };

interface Bracketed {
  readonly keyword: Token;
  readonly open: Token;
  readonly close: Token;
}

export type TargetNode =
  | { readonly kind: "target"; readonly state: Token }
  | (Bracketed & { readonly kind: "jump"; readonly state: Token })
  | (Bracketed & {
      readonly kind: "push";
      readonly via?: Token;
      readonly slash?: Token;
      readonly state: Token;
    })
  | (Bracketed & {
      readonly kind: "pop";
      readonly event?: Token;
      /** Each with the comma before it. */
      readonly items: readonly (CodeNode | Token)[];
    });

/** A word, or the last word of a dotted name. */
export interface NameNode {
  readonly kind: "name";
  readonly owner?: NameNode;
  readonly dot?: Token;
  readonly word: Token;
}

/** Pseudo code, before its words have a meaning. */
export type CodeNode =
  | NameNode
  | { readonly kind: "literal"; readonly token: Token }
  | { readonly kind: "call"; readonly name: NameNode; readonly args: Group<CodeNode> }
  | { readonly kind: "not"; readonly sign: Token; readonly operand: CodeNode }
  | {
      readonly kind: "binary";
      readonly left: CodeNode;
      readonly operator: Token;
      readonly right: CodeNode;
    }
  | {
      readonly kind: "brackets";
      readonly open: Token;
      readonly inner: CodeNode;
      readonly close: Token;
    };

/** The words of a dotted name. */
export function wordsIn(name: NameNode): Token[] {
  const words: Token[] = [];
  for (let part: NameNode | undefined = name; part; part = part.owner) words.push(part.word);
  return words.reverse();
}
