// The names in a source, and what each one stands for.
import type { Child } from "../../chart/model/chart.js";
import { groupBy, reachableFrom } from "../../support/group.js";

export type Kind =
  | "chart"
  | "child"
  | "state"
  | "map"
  | "event"
  | "variable"
  | "constant"
  | "parameter"
  | "local"
  | "func"
  | "query"
  | "action"
  | "task"
  | "method"
  | "enum"
  | "record"
  | "type"
  | "value"
  | "field"
  | "test"
  | "property";

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Declaration extends Extent {
  readonly kind: Kind;
  readonly name: string;
  /** Within which its name is unique: a value's enum, a field's record, a parameter's event or method, a classic state's map. */
  readonly owner?: Declaration;
  /** The state or map that it is written in. */
  readonly container?: Declaration;
  /** All of it, with its body. */
  readonly whole: { start: number; end: number };
  /** Where the part ends that says what it is. */
  headEnd: number;
  /** Of a local, whose source does not spell it. */
  readonly type?: string;
}

/** Declarations come in any order, so some things are known only once the whole source is read. */
export type Lazy<Value> = () => Value | undefined;

/** One group of names that may stand at a place. */
export interface Choice {
  readonly kind: Kind;
  /** Absent for the names that belong to the whole source. */
  readonly owner?: Lazy<Declaration>;
  /** For a name in a child: the address of the file that declares it. */
  readonly uri?: string;
}

export interface Place {
  /** An earlier one hides a later one of the same name. */
  readonly choices: readonly Choice[];
  readonly keywords: readonly string[] | Lazy<readonly string[]>;
}

export interface Mention extends Extent {
  readonly name: string;
  readonly choices: readonly Choice[];
  readonly container?: Declaration;
  /** Of a call: each argument's name, if it is one, and its type. */
  readonly args?: readonly Argument[];
}

export interface Argument {
  readonly name?: string;
  readonly type: Lazy<string>;
}

/** What hover shows for a name that the language provides. */
export interface Explanation {
  readonly head: string;
  readonly summary: string;
}

export interface NamesFound {
  readonly symbols: Symbols;
  /** What could have stood in place of the token at the cursor. */
  readonly offers: readonly Place[];
}

/** What a file gives to those that use it. */
const SHARED_KINDS: readonly Kind[] = ["chart", "enum", "record", "type", "constant", "func"];

export class Symbols {
  readonly declarations: Declaration[] = [];
  /** In written order. A declaration mentions its own name. */
  readonly mentions: Mention[] = [];
  private readonly scopes = new Map<Declaration | undefined, Map<string, Declaration>>();

  private readonly explanations = new Map<number, Lazy<Explanation>>();

  constructor(
    private readonly uri = "",
    private readonly used: readonly Symbols[] = [],
  ) {}

  /** At the top of this file, or of one that it uses, however deep. */
  declaredIn(uri: string, kind: Kind, name: string): Declaration | undefined {
    return this.topOf(uri)?.get(`${kind} ${name}`);
  }

  has(declaration: Declaration): boolean {
    return (
      this.scopes.get(declaration.owner)?.get(`${declaration.kind} ${declaration.name}`) ===
      declaration
    );
  }

  /** For the mention that starts at this offset. */
  explain(start: number, explanation: Lazy<Explanation>): void {
    this.explanations.set(start, explanation);
  }

  explanationOf({ start }: Mention): Explanation | undefined {
    return this.explanations.get(start)?.();
  }

  /** Gives the first declaration of that name, which may be an earlier one. */
  declare(declaration: Declaration): Declaration {
    const { kind, name, owner, start, end, container } = declaration;
    const scope = this.scopes.get(owner) ?? new Map<string, Declaration>();
    const first = scope.get(`${kind} ${name}`) ?? declaration;
    this.scopes.set(owner, scope.set(`${kind} ${name}`, first));
    if (first === declaration) this.declarations.push(declaration);
    this.mentions.push({
      name,
      start,
      end,
      container,
      choices: [{ kind, owner: owner && (() => owner) }],
    });
    return first;
  }

  resolve({ name, choices }: Pick<Mention, "name" | "choices">): Declaration | undefined {
    for (const [kind, scope] of this.scopesFor(choices)) {
      const found = scope.get(`${kind} ${name}`);
      if (found) return found;
    }
    return undefined;
  }

  /** Each name once. */
  offeredAt({ choices }: Place): Declaration[] {
    const all = [...this.scopesFor(choices)].flatMap(([kind, scope]) =>
      [...scope.values()].filter((each) => each.kind === kind),
    );
    return [...groupBy(all, ({ name }) => name).values()].map(([first]) => first);
  }

  /** The cursor may be just after it. */
  mentionAt(offset: number): Mention | undefined {
    return this.mentions.findLast(({ start, end }) => start <= offset && offset <= end);
  }

  mentionsOf(declaration: Declaration): Mention[] {
    return this.mentions.filter(
      (each) => each.name === declaration.name && this.resolve(each) === declaration,
    );
  }

  private topOf(uri: string): ReadonlyMap<string, Declaration> | undefined {
    return this.withUsed()
      .find((each) => each.uri === uri)
      ?.scopes.get(undefined);
  }

  private withUsed(): Symbols[] {
    return reachableFrom<Symbols>([this], ({ used }) => used);
  }

  /** Where to look, in order. What this file declares hides what a used one does. */
  private *scopesFor(
    choices: readonly Choice[],
  ): Generator<readonly [Kind, ReadonlyMap<string, Declaration>]> {
    for (const { kind, owner, uri } of choices) {
      const found = owner?.();
      if (owner && !found) continue;
      const scope =
        (uri === undefined ? this.scopes.get(found) : this.topOf(uri)) ??
        (found &&
          this.withUsed()
            .find(({ scopes }) => scopes.has(found))
            ?.scopes.get(found));
      if (scope) yield [kind, scope];
    }
    for (const { scopes } of this.used)
      for (const { kind, owner, uri } of choices) {
        const scope =
          !owner && uri === undefined && SHARED_KINDS.includes(kind) && scopes.get(undefined);
        if (scope) yield [kind, scope];
      }
  }
}

export function choicesOf(...kinds: readonly Kind[]): Choice[] {
  return kinds.map((kind) => ({ kind }));
}

/** Names in the source of a child's chart. */
export function choicesIn({ file }: Child, ...kinds: readonly Kind[]): Choice[] {
  return kinds.map((kind) => ({ kind, uri: file.span.source.path }));
}
