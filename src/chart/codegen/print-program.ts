// Prints the procedures, fields, structs and constants of a chart's own code, or of the support code.
import { type Lines, spaced, spacedIfLong } from "../../emit/printing/lines.js";
import { constantTerm } from "../program/build.js";
import type { ChartProgram, Field, Procedure, Struct, SupportProgram } from "../program/program.js";
import { type Contents, contentsOf } from "../program/walk.js";
import type { ChartDialect, PrintedCode, PrintedField, PrintedProgram } from "./dialect.js";
import { nameProgram, namesOfSupport } from "./names.js";
import { printBlock } from "./print-statement.js";
import { type Context, bindLocals, printBody, printTerm } from "./print-term.js";

interface Declarations extends Pick<Contents, "procedures" | "constants"> {
  readonly fields: readonly Field[];
  readonly structs: readonly Struct[];
}

type Printer = Pick<Context, "dialect" | "names" | "needs" | "helpers">;

function contextOf(printer: Printer, procedure?: Procedure): Context {
  const { dialect, names, needs, helpers } = printer;
  return {
    dialect,
    names,
    needs,
    helpers,
    procedure,
    printBlock,
    inLambda: false,
    inHead: false,
    locals: new Map(),
    localNames: [],
    lastingNames: [],
    hoisted: [],
  };
}

function printProcedure(procedure: Procedure, printer: Printer): Lines {
  const context = contextOf(printer, procedure);
  const parameters = bindLocals(procedure.parameters, procedure.body, context);
  const body = printBody(procedure.body, context);
  const needsStatements = context.hoisted.length > 0;
  return printer.dialect.procedure(
    printer.names.of(procedure),
    procedure,
    parameters,
    needsStatements ? printBlock(procedure.body, context) : body,
  );
}

function printDeclarations(
  { procedures, constants, fields, structs }: Declarations,
  printer: Printer,
): PrintedCode {
  const { dialect, names, needs, helpers } = printer;
  const fieldOf = (field: Field): PrintedField => ({
    field,
    name: names.of(field),
    initial: field.initial && printTerm(field.initial, contextOf(printer)),
  });
  const printAll = (areStatic: boolean): Lines =>
    spacedIfLong(
      procedures
        .filter(({ isStatic = false }) => isStatic === areStatic)
        .map((each) => printProcedure(each, printer)),
    );
  return {
    structs: spaced(structs.map((struct) => dialect.struct(struct, struct.fields.map(fieldOf)))),
    fields: fields.flatMap((field) => dialect.field(fieldOf(field))),
    constants: constants.flatMap((each) =>
      dialect.constant(names.of(each), each.value.type, printTerm(each.value, contextOf(printer))),
    ),
    methods: printAll(false),
    statics: printAll(true),
    needs,
    helpers,
  };
}

/** The events come first, then each state in written order, then what serves them all, and the snapshots last. */
function inReadingOrder(procedures: readonly Procedure[], { nodes }: ChartProgram): Procedure[] {
  const ranks = new Map(
    ["events", ...nodes, undefined, "snapshots"].map((topic, rank) => [topic, rank]),
  );
  return procedures.toSorted((a, b) => (ranks.get(a.topic) ?? 0) - (ranks.get(b.topic) ?? 0));
}

export function printChartProgram(program: ChartProgram, dialect: ChartDialect): PrintedProgram {
  const { memory, tree, nodes, status } = program;
  const contents = contentsOf(
    [program.takeInputs ?? [], program.overrides].flat(),
    [
      constantTerm(tree),
      ...status.funcs.values(),
      ...status.children.values(),
      ...memory.fields.flatMap(({ initial }) => initial ?? []),
    ],
    false,
  );
  const names = nameProgram(program, contents, dialect);
  const printer = { dialect, names, needs: new Set<string>(), helpers: new Set<string>() };
  const procedures = inReadingOrder(contents.procedures, program);
  const printed = printDeclarations(
    {
      procedures,
      constants: contents.constants,
      fields: [...Object.values(program.fields), ...(program.trace?.fields ?? [])],
      structs: [memory],
    },
    printer,
  );
  const numbers = dialect.nodes([
    [names.ofNode(), 0],
    ...nodes.map((state, number) => [names.ofNode(state), number] as const),
  ]);
  const ofStatus = contextOf(printer);
  return {
    ...printed,
    structs: spaced([numbers, printed.structs]),
    services: contents.outside,
    tree: names.of(tree),
    takeInputs: program.takeInputs && names.of(program.takeInputs),
    traceText: program.trace && names.of(program.trace.text),
    ofStatus(term, view) {
      ofStatus.locals.set(status.view, view);
      return printTerm(term, ofStatus).text;
    },
  };
}

/** With all that the entry points and these services reach. */
export function printSupportProgram(
  support: SupportProgram,
  services: Iterable<Procedure>,
  dialect: ChartDialect,
  needsChoices: boolean,
): PrintedCode {
  const contents = contentsOf([...Object.values(support.entryPoints), ...services], [], true);
  const printer = {
    dialect,
    names: namesOfSupport(support)(dialect.spell),
    needs: new Set<string>(),
    helpers: new Set<string>(),
  };
  const isUsed = (struct: Struct): boolean =>
    struct.name === "Tree" || (struct.name === "Choices" ? needsChoices : support.features.work);
  return printDeclarations(
    {
      procedures: [
        ...contents.procedures.filter(({ isHook }) => isHook),
        ...contents.procedures.filter(({ isHook }) => !isHook),
      ],
      constants: contents.constants,
      fields: support.fields.filter((field) => contents.fields.has(field)),
      structs: support.structs.filter(isUsed),
    },
    printer,
  );
}

/** The slots that every language's fixed code has for a chart's own code. */
export function slotsOf({
  structs,
  constants,
  fields,
  methods,
  statics,
}: PrintedCode): Record<string, Lines> {
  return { structs, constants, fields, methods, statics };
}
