// The types of a machine's data, which are learnt from how it is used.
//
//   context: { user: null }        assign({ user: ({ event }) => event.user })        guard: ({ context }) => context.user.age > 17
//
// The first line makes `user` an optional of an unknown type. The second joins that type with the event's, and the
// third makes both a record with a number `age`. The machine is translated again until nothing more is learnt.

export type Shape =
  | { readonly kind: "Bool" | "Int" | "Double" | "String" }
  | { readonly kind: "list"; readonly item: Type }
  | RecordShape
  /** Each value as the script has it, with what it is called there. */
  | {
      readonly kind: "enum";
      readonly name: string;
      readonly values: ReadonlyMap<string | number, string>;
    }
  | { readonly kind: "host"; readonly name: string };

export interface RecordShape {
  readonly kind: "record";
  readonly name: string;
  readonly fields: Map<string, Type>;
  /** No declaration lists its fields, so each one that is read is added. */
  readonly isOpen: boolean;
}

/** What several types have in common once they are joined. */
interface Cell {
  shape?: Shape;
  joined?: Cell;
  /** What it becomes if nothing better is learnt. */
  guess?: Shape;
  readonly name: string;
  /** It belongs to one expression, so nothing about it is news. */
  readonly isLocal: boolean;
}

export interface Type {
  readonly cell: Cell;
  isOptional: boolean;
  /** Whether it is optional is settled. */
  readonly isDeclared: boolean;
}

/** The code has no equal in a chart. */
export class Untranslatable extends Error {}

/** No stack trace is wanted, and making one is slow. */
const UNTRANSLATABLE = new Untranslatable();

export function untranslatable(): never {
  throw UNTRANSLATABLE;
}

export function unknownType(name: string, isLocal = false): Type {
  return { cell: { name, isLocal }, isOptional: false, isDeclared: false };
}

export function typeOfShape(shape: Shape, isLocal = true): Type {
  return { cell: { shape, name: "", isLocal }, isOptional: false, isDeclared: true };
}

export function withOptional({ cell }: Type, isOptional: boolean): Type {
  return { cell, isOptional, isDeclared: true };
}

export function cellOf({ cell }: Type): Cell {
  let own = cell;
  while (own.joined) own = own.joined;
  return own;
}

export function shapeOf(type: Type): Shape | undefined {
  return cellOf(type).shape;
}

export function isNumber(type: Type): boolean {
  const kind = shapeOf(type)?.kind;
  return kind === "Int" || kind === "Double";
}

function typesInside(type: Type): Type[] {
  const shape = shapeOf(type);
  return shape?.kind === "list"
    ? [shape.item]
    : shape?.kind === "record"
      ? [...shape.fields.values()]
      : [];
}

/** Whether it or any type inside it passes the test. */
export function hasPart(
  type: Type,
  test: (part: Type) => boolean,
  seen = new Set<Cell>(),
): boolean {
  if (seen.has(cellOf(type))) return false;
  seen.add(cellOf(type));
  return test(type) || typesInside(type).some((each) => hasPart(each, test, seen));
}

export class Learner {
  /** In the last translation, nothing may change any more. */
  isFrozen = false;
  /** Each undoes one change. A change that is news is marked. */
  private readonly journal: { readonly undo: () => void; readonly isNews: boolean }[] = [];
  private readonly types = new Map<string, Type>();
  private readonly guessed = new Set<Cell>();

  /** The same type for the same key, in every translation. */
  typeAt(key: string, make: () => Type): Type {
    const type = this.types.get(key) ?? make();
    this.types.set(key, type);
    return type;
  }

  /** Whether anything was learnt since this was last asked. If not, it takes its guesses, which may be news too. */
  hasLearnt(): boolean {
    if (this.journal.splice(0).some(({ isNews }) => isNews)) return true;
    const open = [...this.guessed].filter((cell) => !cell.shape && !cell.joined);
    for (const cell of open) cell.shape = cell.guess;
    return open.length > 0;
  }

  /** Undefined if it meets code that cannot be translated. Nothing is then learnt from it. */
  attempt<Result>(translate: () => Result): Result | undefined {
    const mark = this.journal.length;
    try {
      return translate();
    } catch (thrown) {
      if (!(thrown instanceof Untranslatable)) throw thrown;
      for (const { undo } of this.journal.splice(mark).reverse()) undo();
      return undefined;
    }
  }

  guess(type: Type, shape: Shape): void {
    const cell = cellOf(type);
    cell.guess ??= shape;
    this.guessed.add(cell);
  }

  /** For a type that is unknown, or an Int that turns out to need fractions. */
  learn(type: Type, shape: Shape): void {
    const cell = cellOf(type);
    const before = cell.shape;
    this.change(
      !cell.isLocal,
      () => (cell.shape = shape),
      () => (cell.shape = before),
    );
  }

  makeOptional(type: Type): void {
    if (type.isOptional) return;
    if (type.isDeclared) untranslatable();
    this.change(
      !type.cell.isLocal,
      () => (type.isOptional = true),
      () => (type.isOptional = false),
    );
  }

  fieldOf(owner: Type, key: string): Type {
    const [cell, shape] = [cellOf(owner), shapeOf(owner)];
    if (shape?.kind !== "record") return untranslatable();
    const known = shape.fields.get(key);
    if (known) return known;
    if (!shape.isOpen) untranslatable();
    const type = unknownType(key, cell.isLocal);
    this.change(
      !cell.isLocal,
      () => shape.fields.set(key, type),
      () => shape.fields.delete(key),
    );
    return type;
  }

  /** Makes the two one type, apart from whether they are optional. */
  join(one: Type, other: Type): void {
    const [a, b] = [cellOf(one), cellOf(other)];
    if (a === b) return;
    const isLesser = ({ shape, isLocal }: Cell): number =>
      !shape
        ? 4 + Number(isLocal)
        : shape.kind === "record" && shape.isOpen
          ? 2 + Number(isLocal)
          : Number(isLocal);
    const [lesser, kept] = isLesser(a) >= isLesser(b) ? [one, other] : [other, one];
    const [from, to] = [cellOf(lesser), cellOf(kept)];
    if (
      hasPart(kept, (part) => cellOf(part) === from) ||
      hasPart(lesser, (part) => cellOf(part) === to)
    )
      untranslatable();
    if (from.shape && !this.joinParts(lesser, kept)) return;
    this.change(
      !from.isLocal,
      () => (from.joined = to),
      () => (from.joined = undefined),
    );
    if (from.guess && !to.shape) this.guess(kept, from.guess);
  }

  /** Says whether the two must share a cell from now on. */
  private joinParts(lesser: Type, kept: Type): boolean {
    const [from, to] = [shapeOf(lesser), shapeOf(kept)];
    const joinBoth = (a: Type, b: Type): void => {
      this.join(a, b);
      if (a.isOptional !== b.isOptional) this.makeOptional(a.isOptional ? b : a);
    };
    if (from?.kind === "list" && to?.kind === "list") joinBoth(from.item, to.item);
    else if (from?.kind === "record" && from.isOpen) {
      for (const [key, type] of from.fields) {
        const own = this.fieldOf(kept, key);
        this.join(type, own);
        if (type.isOptional) this.makeOptional(own);
      }
      return true;
    } else if (isNumber(lesser) && isNumber(kept)) {
      if (from?.kind !== to?.kind)
        this.learn(from?.kind === "Int" ? lesser : kept, { kind: "Double" });
    } else if (
      from !== to &&
      !(from?.kind === to?.kind && (from?.kind === "Bool" || from?.kind === "String"))
    )
      untranslatable();
    return false;
  }

  private change(isNews: boolean, apply: () => unknown, undo: () => unknown): void {
    if (isNews && this.isFrozen) untranslatable();
    apply();
    this.journal.push({ undo, isNews });
  }
}
