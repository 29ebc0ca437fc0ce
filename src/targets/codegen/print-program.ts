import { type Table, dispatchOf } from "../../model/dispatch.js";
import { parametersUsed } from "../../model/expression.js";
import {
  type Machine,
  type State,
  type StateKey,
  type StateMap,
  expressionsOf,
  parametersOf,
} from "../../model/machine.js";
import { type RouteTable, routesOf } from "../../model/routes.js";
import type { Case, Dialect, Subject } from "./dialect.js";
import { type Lines, sizeOf, spaced } from "../printing/lines.js";
import { stateWords, uniqueNames, wordsOf } from "../naming/names.js";
import { printChoices, printReturn, printStatements, printSteps } from "./steps.js";

/** The names of the private members that this file prints, and of the two fields that they use. */
export const PRIVATE_MEMBER = /^_(engine|impl|dispatch|route|entry|exit|in|any|from)/;

/** Characters in one method. It stays far below the JVM's 64 KB, and what type checkers will follow. */
const METHOD_SIZE = 6000;
const CASE_SIZE = 30;

function inChunks(cases: readonly Case[]): Case[][] {
  const chunks: Case[][] = [[]];
  let size = 0;
  for (const item of cases) {
    const more = sizeOf(item.body) + CASE_SIZE;
    if (size > 0 && size + more > METHOD_SIZE) {
      chunks.push([]);
      size = 0;
    }
    chunks.at(-1)?.push(item);
    size += more;
  }
  return chunks;
}

/**
 * The private methods that the engine calls: `_dispatch` takes an event, `_route` serves
 * `changeState`, and `_entry` and `_exit` run the current state's blocks.
 */
export function printTransitions(
  machine: Machine,
  dialect: Dialect,
  options: { readonly routes: boolean },
): Lines {
  const { self, end } = dialect;
  const unique = uniqueNames();
  const tableMethods: Lines[] = [];

  /** A switch as one method, or as a chain of them where it is long. */
  const selector = (
    name: string,
    subject: Subject,
    cases: readonly Case[],
    returns: boolean,
  ): Lines => {
    const chunks = inChunks(cases);
    const names = chunks.map((_, index) =>
      index === 0 ? name : unique(`${name}_part${index + 1}`),
    );
    return spaced(
      chunks.map((chunk, index) => {
        const next = names[index + 1];
        const last = returns ? [printReturn(false, dialect)] : [];
        const otherwise =
          next === undefined ? last : [`${returns ? "return " : ""}${self}${next}()${end}`];
        return dialect.method(
          names[index] ?? name,
          returns,
          chunk.length === 0 ? last : dialect.select({ subject, cases: chunk, otherwise, returns }),
        );
      }),
    );
  };

  /** Asks each state's tables in order. A table that states share is printed once. */
  const byState = <Item extends { readonly map: StateMap; readonly state?: State }>(
    name: string,
    tables: ReadonlyMap<StateKey, readonly Item[]>,
    prefix: (table: Item) => string,
    print: (method: string, table: Item) => Lines,
  ): Lines => {
    const methods = new Map<Item, string>();
    const call = (table: Item): string => {
      let method = methods.get(table);
      if (method === undefined) {
        const owner = table.state
          ? stateWords(table.state)
          : [...wordsOf(table.map.name), "default"];
        method = unique(`_${dialect.methodName([prefix(table), ...owner])}`);
        methods.set(table, method);
        tableMethods.push(print(method, table));
      }
      return `${self}${method}()`;
    };
    const cases = [...tables]
      .filter(([, own]) => own.length > 0)
      .map(([key, own]) => ({
        key,
        bound: [],
        body: [`return ${own.map(call).join(` ${dialect.words["||"]} `)}${end}`],
      }));
    return selector(name, "state", cases, true);
  };

  const printTable = (method: string, table: Table): Lines => {
    if (table.kind === "any")
      return dialect.method(method, true, printChoices(table.choices, dialect));
    const cases = [...table.choices].map(([key, choices]): Case => {
      const parameters = parametersOf(machine, key);
      const used = parametersUsed(
        parameters.length === 0
          ? []
          : choices.flatMap(({ transition }) => expressionsOf(transition)),
      );
      return {
        key,
        bound: parameters.map((parameter) => (used.has(parameter.name) ? parameter : undefined)),
        body: printChoices(choices, dialect),
      };
    });
    return selector(method, "event", cases, true);
  };

  const printRoutes = (method: string, { routes }: RouteTable): Lines =>
    selector(
      method,
      "destination",
      [...routes].map(([key, steps]) => ({
        key,
        bound: [],
        body: [...printSteps(steps, dialect), printReturn(true, dialect)],
      })),
      true,
    );

  const blocks = (kind: "entry" | "exit"): Lines => {
    const cases = [...machine.states.values()].map((state) => ({
      key: state.key,
      bound: [],
      body: printStatements(state[kind], dialect),
    }));
    return selector(
      `_${kind}`,
      "state",
      cases.filter(({ body }) => body.length > 0),
      false,
    );
  };

  const dispatch = byState(
    "_dispatch",
    dispatchOf(machine),
    (table) => (table.kind === "any" ? "any" : "in"),
    printTable,
  );
  const route = options.routes
    ? byState("_route", routesOf(machine), () => "from", printRoutes)
    : [];
  return spaced([dispatch, route, blocks("entry"), blocks("exit"), ...tableMethods]);
}
