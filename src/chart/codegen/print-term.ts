import { freeName } from "../../emit/naming/names.js";
import type { Lines } from "../../emit/printing/lines.js";
import type { Lambda, Local, Statement, Term } from "../program/program.js";
import { freeLocals } from "../program/walk.js";
import {
  type Block,
  type Code,
  type PrintedStatement,
  atom,
  bracketed,
  fillTemplate,
} from "./code.js";
import type { Argument, ChartDialect, PrintedLocal, Situation } from "./dialect.js";
import { type ProgramNames, wordsFor } from "./names.js";

/** What printing one block of code goes by. */
export interface Context extends Situation {
  readonly dialect: ChartDialect;
  readonly names: ProgramNames;
  readonly needs: Set<string>;
  readonly helpers: Set<string>;
  readonly locals: Map<Local, string>;
  /** Those of the blocks around too. */
  localNames: readonly string[];
  /** Those that stay taken until the procedure ends. */
  readonly lastingNames: string[];
  /** What must come before the statement that is being printed. */
  readonly hoisted: PrintedStatement[];
  readonly printBlock: (statements: readonly Statement[], context: Context) => Block;
}

/** The names that are given in it are free again after it. */
export function innerContext(
  outer: Context,
  inHead = outer.inHead,
  inLambda = outer.inLambda,
  hoisted = outer.hoisted,
): Context {
  const {
    dialect,
    names,
    needs,
    helpers,
    procedure,
    printBlock,
    locals,
    localNames,
    lastingNames,
  } = outer;
  return {
    dialect,
    names,
    needs,
    helpers,
    procedure,
    printBlock,
    inLambda,
    inHead,
    locals,
    localNames,
    lastingNames,
    hoisted,
  };
}

/** A name that hides no other. */
export function newName(name: string, context: Context): string {
  const { dialect, names, localNames } = context;
  const isTaken = (each: string): boolean =>
    localNames.includes(each) ||
    context.lastingNames.includes(each) ||
    names.isMember(each) ||
    dialect.isReserved(each);
  const free = freeName(dialect.spell("member", wordsFor(name)), isTaken);
  context.localNames = [...localNames, free];
  return free;
}

/** The name of what a statement declares. */
export function declaredName(name: string, context: Context): string {
  const free = newName(name, context);
  if (context.dialect.lacksBlockScope) context.lastingNames.push(free);
  return free;
}

/** Adds locals to the context. `code` is where they may be used. */
export function bindLocals(
  locals: readonly Local[],
  code: readonly (Term | Statement)[],
  context: Context,
  nameFor = newName,
): PrintedLocal[] {
  const used = locals.length > 0 ? freeLocals(code) : [];
  return locals.map((local) => {
    const name = nameFor(local.name, context);
    context.locals.set(local, name);
    return { name, type: local.type, isUsed: used.includes(local) };
  });
}

/** The one term that the statements return, or else their lines. */
export function printBody(body: readonly Statement[], context: Context): Code | Block {
  const [first] = body;
  if (body.length !== 1 || first?.kind !== "return" || !first.value)
    return context.printBlock(body, context);
  return printTerm(first.value, context);
}

function printLambda({ parameters, body }: Lambda, outer: Context): Code {
  const context = innerContext(outer, false, true);
  const printed = bindLocals(parameters, body, context);
  const hoist = (define: (name: string) => Lines): string => {
    const name = declaredName("steps", outer);
    outer.hoisted.push({ kind: "compound", lines: define(name) });
    return name;
  };
  const [only] = body;
  const called =
    body.length === 1 && only?.kind === "run" && only.value.kind === "call"
      ? only.value
      : undefined;
  const isOneCall =
    called?.type.kind === "void" && called.operands.every(({ kind }) => kind !== "lambda");
  return atom(
    outer.dialect.lambda(
      printed,
      isOneCall ? printTerm(called, context) : printBody(body, context),
      hoist,
    ),
  );
}

function withoutWrapping(term: Term): Term {
  return term.kind === "operation" && term.operator === "toOptional"
    ? (term.operands[0] ?? term)
    : term;
}

function printArgument(term: Term, context: Context): Argument {
  const { text, rank, typed } = printTerm(term, context);
  return { text, rank, typed, isLambda: withoutWrapping(term).kind === "lambda" };
}

function helperIn(context: Context): (name: string) => string {
  return (name) => {
    const spelled = context.dialect.refer("helper", name, context);
    context.needs.add(name);
    context.helpers.add(spelled);
    return spelled;
  };
}

function printOperation(term: Term & { kind: "operation" }, context: Context): Code {
  const { operators, negations } = context.dialect;
  const [first] = term.operands;
  if (term.operator === "toOptional" && first) return printTerm(first, context);
  const negated =
    term.operator === "not" && first?.kind === "operation" && negations[first.operator]
      ? first
      : undefined;
  const entry = (negated && negations[negated.operator]) ?? operators[term.operator];
  const operands = (negated ?? term).operands.map((operand) => printTerm(operand, context));
  const template = typeof entry === "function" ? entry(term, context) : entry;
  return template === "{0}" && operands[0]
    ? operands[0]
    : fillTemplate(template, operands, helperIn(context));
}

function printAll(terms: readonly Term[], context: Context): string[] {
  return terms.map((each) => printTerm(each, context).text);
}

function printCall(callee: string, operands: readonly Term[], context: Context): Code {
  return atom(
    context.dialect.call(
      callee,
      operands.map((each) => printArgument(each, context)),
      context,
    ),
  );
}

function printMember(owner: Term, name: string, context: Context): Code {
  return atom(`${bracketed(printTerm(owner, context))}.${name}`);
}

function referToRuntime(name: string, context: Context): string {
  return context.dialect.refer("member", context.names.of({ name }), context);
}

export function printTerm(term: Term, context: Context): Code {
  const { dialect, names, needs } = context;
  switch (term.kind) {
    case "local": {
      const name = context.locals.get(term);
      if (name === undefined) throw new Error(`The local ${term.name} is not declared.`);
      return atom(name);
    }
    case "literal":
      return dialect.literal(term.value, term.type, helperIn(context));
    case "node":
      return atom(`${dialect.types.Node}.${names.ofNode(term.state)}`);
    case "constant":
      return atom(dialect.refer("static", names.of(term.constant), context));
    case "field":
      return term.owner
        ? printMember(term.owner, names.of(term.field), context)
        : atom(dialect.refer("member", names.of(term.field), context));
    case "recordField":
      return printMember(term.owner, dialect.recordField(term.field), context);
    case "list":
      return dialect.list(
        term.type,
        term.operands.map((each) => printTerm(each, context)),
        helperIn(context),
      );
    case "record":
      return dialect.record(term.record, printAll(term.operands, context), helperIn(context));
    case "make": {
      const values = term.struct.fields.map((field) => {
        const given = term.given.get(field);
        const initial = given || field.isMutable ? undefined : field.initial;
        return {
          field,
          name: names.of(field),
          given: given && printTerm(given, context),
          initial: initial && printTerm(initial, context),
        };
      });
      needs.add(term.struct.name);
      return dialect.make(term.struct, values);
    }
    case "operation":
      return printOperation(term, context);
    case "each": {
      const inner = innerContext(context, false);
      const [item] = bindLocals([term.item], [], inner);
      const operands = [
        printTerm(term.list, context),
        atom(item?.name ?? ""),
        printTerm(term.body, inner),
      ];
      return fillTemplate(dialect.each(term, context), operands, helperIn(context));
    }
    case "lambda":
      return printLambda(term, context);
    case "call":
      return printCall(
        dialect.refer(
          term.procedure.isStatic ? "static" : "member",
          names.of(term.procedure),
          context,
        ),
        term.operands,
        context,
      );
    case "invoke":
      return atom(
        dialect.invoke(
          bracketed(printTerm(term.callee, context)),
          term.callee.type,
          printAll(term.operands, context),
        ),
      );
    case "runtime":
      needs.add(term.name);
      return dialect.properties.includes(term.name)
        ? atom(referToRuntime(term.name, context))
        : printCall(referToRuntime(term.name, context), term.operands, context);
    case "host":
      return atom(dialect.host(term.member, printAll(term.operands, context), context));
    case "launch": {
      const args = printAll(term.operands, context);
      const start = atom(dialect.host(term.member, args, context));
      const forFake = dialect.callForFake
        ? [atom(dialect.callForFake(term.member.name, args))]
        : [];
      const reactions = term.reactions.map((each) => printArgument(each, context));
      const callee = referToRuntime(term.member.item ? "launchStream" : "launch", context);
      return atom(
        dialect.call(
          callee,
          [printTerm(term.work, context), ...forFake, start, ...reactions],
          context,
        ),
      );
    }
  }
}
