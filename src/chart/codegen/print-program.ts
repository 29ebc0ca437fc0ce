import { publicEventsOf } from "../model/structure.js";
import type { ChartProgram, Field, Procedure, Statement } from "../program/program.js";
import { alwaysReturns, contentsOf } from "../program/walk.js";
import { type Lines, spaced } from "../../emit/printing/lines.js";
import { type Code, linesOf } from "./code.js";
import type { ChartDialect, PrintedField, PrintedProgram } from "./dialect.js";
import { nameProgram } from "./names.js";
import {
  type Context,
  bindLocals,
  innerContext,
  newName,
  printBody,
  printTerm,
} from "./print-term.js";

type Switch = Statement & { readonly kind: "switchNode" | "switchEvent" };

/** Nothing in a user's text can end the comment, or upset a compiler that reads another encoding. */
function harmless(text: string): string {
  return text.replace(/[^ -~]/gu, "?");
}

/** Procedures with empty lines between them, but for those of one line. */
function spacedIfLong(procedures: readonly Lines[]): Lines {
  return spaced([
    ...procedures.filter(({ length }) => length > 1),
    procedures.filter(({ length }) => length === 1).flat(),
  ]);
}

class StatementPrinter {
  constructor(private readonly program: ChartProgram) {}

  readonly block = (statements: readonly Statement[], outer: Context): Lines => {
    const context = {
      ...innerContext(outer, { inHead: false }),
      hoisted: [] as (string | Lines)[],
    };
    const lines: (string | Lines)[] = [];
    for (const [index, statement] of statements.entries()) {
      const isSwitch = statement.kind === "switchNode" || statement.kind === "switchEvent";
      // What follows a switch whose cases all return is its last case.
      const takesRest =
        isSwitch &&
        context.dialect.checksSwitches &&
        statement.cases.every(({ body }) => alwaysReturns(body));
      const own = takesRest
        ? this.selection(statement, statements.slice(index + 1), context)
        : this.statement(statement, context);
      for (const line of [...context.hoisted.splice(0), ...own]) lines.push(line);
      if (takesRest) break;
    }
    return lines;
  };

  private selection(statement: Switch, rest: readonly Statement[], context: Context): Lines {
    const { dialect, names } = context;
    const subject = printTerm(statement.value, context).text;
    const all =
      statement.kind === "switchNode" ? this.program.nodes : publicEventsOf(this.program.chart);
    const otherwise =
      dialect.checksSwitches && statement.cases.length === all.length
        ? undefined
        : this.block(rest, context);
    if (statement.kind === "switchNode") {
      const cases = statement.cases.map(({ state, body }) => ({
        node: names.nodes.get(state) ?? "",
        body: this.block(body, context),
        returns: alwaysReturns(body),
      }));
      return dialect.switchNode(subject, cases, otherwise);
    }
    const cases = statement.cases.map(({ event, bound, body }) => {
      const inner = innerContext(context);
      const printed = bindLocals(bound, body, inner);
      for (const [index, parameter] of event.parameters.entries())
        if (bound[index] && dialect.eventField)
          inner.locals.set(bound[index], dialect.eventField(subject, event, parameter));
      return { event, bound: printed, body: this.block(body, inner), returns: alwaysReturns(body) };
    });
    return dialect.switchEvent(subject, cases, otherwise);
  }

  private branching(statement: Statement & { readonly kind: "if" }, context: Context): Lines {
    const { dialect } = context;
    const value = printTerm(statement.value, { ...context, inHead: true });
    // Some languages declare the local before the `if`, so its name stays taken after it.
    const [local] = bindLocals(statement.local ? [statement.local] : [], statement.body, context);
    const [body, otherwise] = [
      this.block(statement.body, context),
      this.block(statement.otherwise, context),
    ];
    const [next] = statement.otherwise;
    const isChained = statement.otherwise.length === 1 && next?.kind === "if" && !next.local;
    return local
      ? dialect.whenPresent(local, value, body, otherwise)
      : dialect.when(value.text, body, otherwise, isChained);
  }

  private statement(statement: Statement, context: Context): Lines {
    const { dialect } = context;
    const simple = (text: string): Lines => linesOf(text + dialect.end);
    const head = { ...context, inHead: true };
    switch (statement.kind) {
      case "let": {
        const value = printTerm(statement.value, context);
        return bindLocals([statement.local], [], context).flatMap((local) =>
          simple(dialect.declare(local, value, statement.isMutable)),
        );
      }
      case "assign":
        return simple(
          `${printTerm(statement.target, context).text} = ${printTerm(statement.value, context).text}`,
        );
      case "run": {
        const { text } = printTerm(statement.value, context);
        return simple(statement.value.type.kind === "void" ? text : dialect.discard(text));
      }
      case "return":
        return simple(
          statement.value ? `return ${printTerm(statement.value, context).text}` : "return",
        );
      case "if":
        return this.branching(statement, context);
      case "for": {
        const [list, inner] = [printTerm(statement.value, head), innerContext(context)];
        return bindLocals([statement.local], statement.body, inner).flatMap((local) =>
          dialect.forEach(
            local,
            list,
            statement.isBackwards,
            this.block(statement.body, inner),
            (name) => newName(name, inner),
          ),
        );
      }
      case "while":
        return dialect.loop(
          printTerm(statement.value, head).text,
          this.block(statement.body, context),
        );
      case "switchNode":
      case "switchEvent":
        return this.selection(statement, [], context);
      case "comment":
        return [`${dialect.commentSign} ${harmless(statement.text)}`];
      case "note":
        return [];
    }
  }
}

export function printChartProgram(program: ChartProgram, dialect: ChartDialect): PrintedProgram {
  const contents = contentsOf(program);
  const names = nameProgram(program, contents, dialect);
  const needs: Record<string, boolean> = { ...program.features };
  for (const name of Object.keys(program.entryPoints)) needs[name] = true;
  const { block: printBlock } = new StatementPrinter(program);
  const contextOf = (procedure?: Procedure): Context => ({
    ...{ dialect, names, needs, procedure, printBlock, inLambda: false, inHead: false },
    ...{ locals: new Map(), localNames: new Set(), functionNames: new Set(), hoisted: [] },
  });
  const fieldOf = (field: Field): PrintedField => ({
    field,
    name: names.of(field),
    initial: field.initial && printTerm(field.initial, contextOf()),
  });
  const printProcedure = (procedure: Procedure): Lines => {
    const context = contextOf(procedure);
    const parameters = bindLocals(procedure.parameters, procedure.body, context);
    let body: Code | Lines = printBody(procedure.body, context);
    if (context.hoisted.length > 0) body = printBlock(procedure.body, context);
    return dialect.procedure(names.of(procedure), procedure, parameters, body);
  };
  return {
    nodes: names.nodes,
    nameOf: (field) => names.of(field),
    structs: spaced(
      contents.structs.map((struct) => dialect.struct(struct, struct.fields.map(fieldOf))),
    ),
    fields: contents.fields.flatMap((field) => dialect.field(fieldOf(field))),
    constants: contents.constants.flatMap((each) =>
      dialect.constant(names.of(each), each.value.type, printTerm(each.value, contextOf())),
    ),
    methods: spacedIfLong(
      contents.procedures.filter(({ isStatic }) => !isStatic).map(printProcedure),
    ),
    statics: spacedIfLong(
      contents.procedures.filter(({ isStatic }) => isStatic).map(printProcedure),
    ),
    needs,
  };
}
