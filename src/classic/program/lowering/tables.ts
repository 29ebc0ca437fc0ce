// Which transition takes an event, and which one serves `changeState`, as procedures.
import { type Table, dispatchOf } from "../../model/dispatch.js";
import {
  type State,
  type StateKey,
  type StateMap,
  type Transition,
  parametersOf,
} from "../../model/machine.js";
import { type RouteTable, routesOf } from "../../model/routes.js";
import type { Procedure, ProcedureName, Statement } from "../program.js";
import { TRUE, call, give, logic } from "./build.js";
import { DESTINATION, STATE } from "./position.js";
import { type Place, eventCase, firstThatHolds, switchProcedure } from "./splitting.js";
import { type Lowering, lowerTransition } from "./steps.js";
import { lowerTerm } from "./terms.js";

interface Owned {
  readonly map: StateMap;
  /** Absent for the map's `Default` state. */
  readonly state?: State;
}

const RETURN_TRUE = give(TRUE);

function nameFor(verb: string, { map, state }: Owned): ProcedureName {
  return { verb, owner: { map: map.name, state } };
}

function mayExit({ map, state }: Owned): boolean {
  return (state ? [state] : map.states).some(({ exit }) => exit.length > 0);
}

/** Asks the current state's tables in order. A table that states share is lowered once. */
function byState<Item extends Owned>(
  verb: string,
  tables: ReadonlyMap<StateKey, readonly Item[]>,
  lowerOne: (table: Item) => Procedure,
): Procedure {
  const procedures = new Map<Item, Procedure>();
  const procedureOf = (table: Item): Procedure => {
    const procedure = procedures.get(table) ?? lowerOne(table);
    procedures.set(table, procedure);
    return procedure;
  };
  const cases = [...tables]
    .filter(([, own]) => own.length > 0)
    .map(([key, own]) => {
      const calls = own.map((table) => call(procedureOf(table)));
      return { key, bound: [], body: [give(logic("||", calls))] };
    });
  return switchProcedure({ verb }, STATE, cases, "flag");
}

function lowerTable(lowering: Lowering, table: Table): Procedure {
  const exits = mayExit(table);
  const lowerChoices = (place: Place, choices: readonly Transition[]): readonly Statement[] =>
    firstThatHolds(
      place,
      choices.map((transition): Statement[] => {
        const { guard } = transition;
        const body = [...lowerTransition(lowering, transition, place, exits), RETURN_TRUE];
        return guard ? [{ kind: "if", condition: lowerTerm(guard), body, guard }] : body;
      }),
    );
  const name = nameFor(table.kind === "any" ? "any" : "in", table);
  if (table.kind === "any")
    return { name, result: "flag", body: lowerChoices({ name }, table.choices) };
  const cases = [...table.choices].map(([key, choices]) => {
    const event = { name: key, parameters: parametersOf(lowering.machine, key) };
    return eventCase(event, lowerChoices({ name, event }, choices));
  });
  return switchProcedure(name, "event", cases, "flag");
}

function lowerRouteTable(lowering: Lowering, table: RouteTable): Procedure {
  const [name, exits] = [nameFor("from", table), mayExit(table)];
  const cases = [...table.routes].map(([key, transition]) => {
    const steps = transition ? lowerTransition(lowering, transition, { name }, exits) : [];
    return { key, bound: [], body: [...steps, RETURN_TRUE] };
  });
  return switchProcedure(name, DESTINATION, cases, "flag");
}

/** Takes the runtime's event, and says whether a transition did. */
export function lowerDispatch(lowering: Lowering): Procedure {
  return byState("dispatch", dispatchOf(lowering.machine), (table) => lowerTable(lowering, table));
}

/** Goes to the destination, if a transition leads there. */
export function lowerRoutes(lowering: Lowering): Procedure {
  return byState("route", routesOf(lowering.machine), (table) => lowerRouteTable(lowering, table));
}
