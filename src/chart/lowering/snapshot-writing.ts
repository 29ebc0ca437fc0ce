// A snapshot is words with blanks between them, and then `#` and their checksum. The words are the
// version, the chart's name, the innermost states, and an entry `key=text` for everything else.
// A value has a tag for its kind, and each part of a list or a record is an entry of its own.
import { type DataType, type EnumType, type Typed, INT, STRING } from "../model/types.js";
import type { Constant, Procedure, Term } from "../program/program.js";
import {
  LONG,
  NODE,
  at,
  call,
  choose,
  concat,
  constantTerm,
  count,
  declare,
  each,
  equal,
  get,
  give,
  join,
  joinText,
  last,
  list,
  listOf,
  literal,
  local,
  not,
  operate,
  present,
  test,
  text,
  when,
} from "../program/build.js";
import { type Lowering, once, procedure, variableIn } from "./context.js";
import { fieldsOf, indicesOf, keyFor, wordFor } from "./data.js";
import { longList } from "./splitting.js";
import { isLeaf, nameIn } from "./support/tree.js";

export const SNAPSHOT_VERSION = "chart1";
const WORDS = listOf(STRING);

/** An enum's values, and their names in the same order. */
export function enumTables(
  lowering: Lowering,
  type: EnumType,
): readonly [values: Term, names: Term] {
  const table = (suffix: string, of: DataType): Term => {
    const [name, items] = [type.name + suffix, type.values.map((value) => literal(value.name, of))];
    return constantTerm(
      once(lowering, `${suffix} ${type.name}`, (): Constant => ({
        name,
        value: longList({ name: "items", isStatic: true }, listOf(of), items),
      })),
    );
  };
  return [table("Values", type), table("Names", STRING)];
}

export function keyOfItem(key: Term, index: Term): Term {
  return joinText(key, ".", operate("toText", STRING, index));
}

function entriesOf(lowering: Lowering, type: DataType, key: Term, value: Term): Term {
  const tagged = (tag: string, payload: Term): Term => joinText(key, `=${tag}:`, payload);
  switch (type.kind) {
    case "Bool":
      return tagged("bool", choose(value, text("true"), text("false")));
    case "Int":
      return tagged("int", operate("toText", STRING, value));
    case "Double":
      return tagged("double", operate("toBits", STRING, value));
    case "String":
      return tagged("text", operate("escape", STRING, value));
    case "enum": {
      const [values, names] = enumTables(lowering, type);
      return tagged("enum", at(names, operate("indexOf", INT, values, value)));
    }
    case "optional":
      return choose(
        test("isNil", value),
        joinText(key, "=nil"),
        write(lowering, type.of, key, present(value)),
      );
    case "list": {
      const items = each("map", indicesOf(count(value)), "index", (index) =>
        write(lowering, type.of, keyOfItem(key, index), at(value, index)),
      );
      return join(
        concat(list(WORDS, tagged("list", operate("toText", STRING, count(value)))), items),
        " ",
      );
    }
    case "record": {
      const values = fieldsOf(type, value);
      const fields = type.fields.map((field, index) =>
        write(lowering, field.type, joinText(key, `.${field.name}`), values[index] ?? value),
      );
      return join(
        longList({ name: `write${wordFor(type)}` }, WORDS, [joinText(key, "=record:"), ...fields]),
        " ",
      );
    }
    case "host":
      throw new Error("A variable that holds a host's type is unsaved.");
  }
}

function write(lowering: Lowering, type: DataType, name: Term, subject: Term): Term {
  const signature = {
    name: `write${wordFor(type)}`,
    key: `write ${keyFor(type)}`,
    parameters: { key: STRING, value: type },
    result: STRING,
  };
  return call(
    procedure(lowering, signature, ({ key, value }) => [
      give(entriesOf(lowering, type, key, value)),
    ]),
    name,
    subject,
  );
}

function namesOf(lowering: Lowering, subject: Term): Term {
  const naming = procedure(
    lowering,
    { name: "namesOf", parameters: { states: listOf(NODE) }, result: STRING },
    ({ states }) => [
      give(
        join(
          each("map", states, "state", (state) => nameIn(lowering, state)),
          ",",
        ),
      ),
    ],
  );
  return call(naming, subject);
}

/** A saved variable's words. */
export function writeVariable(lowering: Lowering, variable: Typed, view: Term): Term {
  return write(lowering, variable.type, text(variable.name), variableIn(lowering, variable, view));
}

/** All that comes before the checksum. Blanks go between the parts, and a part may have several words. */
export function partsOfSnapshot(lowering: Lowering, subject: Term): Term {
  const { chart, memory, features } = lowering;
  const heading = { name: "snapshotParts" };
  const listing = procedure(
    lowering,
    { ...heading, parameters: { view: memory.struct }, result: WORDS },
    ({ view }) => {
      const active = get(memory.active, view);
      const states = features.regions
        ? namesOf(
            lowering,
            each("filter", active, "state", (state) => isLeaf(lowering, state)),
          )
        : nameIn(lowering, last(active));
      const partFor = (variable: Typed): Term => {
        const [entry, written] = [
          memory.entries.get(variable),
          writeVariable(lowering, variable, view),
        ];
        return entry ? choose(isUnwritten(get(entry, view)), written, get(entry, view)) : written;
      };
      const parts = longList(heading, WORDS, [
        text(`${SNAPSHOT_VERSION} ${chart.name}`),
        states,
        ...[...memory.histories].map(([{ name }, field]) =>
          joinText(`@${name}=`, namesOf(lowering, get(field, view))),
        ),
        ...chart.variables.filter(({ isSaved }) => isSaved).map(partFor),
      ]);
      return [give(features.work ? concat(parts, get(memory.work, view)) : parts)];
    },
  );
  return call(listing, subject);
}

export function isUnwritten(kept: Term): Term {
  return equal(kept, text(""));
}

export function checksumOf(body: Term): Term {
  return operate("checksum", LONG, body);
}

export function withChecksum(body: Term, checksum: Term): Term {
  return joinText(body, "#", operate("toText", STRING, checksum));
}

export function snapshot(lowering: Lowering): Procedure {
  const { memory } = lowering;
  return procedure(
    lowering,
    { name: "snapshot", parameters: { view: memory.struct }, result: STRING },
    ({ view }) => {
      const body = local("body", STRING);
      return [
        when(not(get(memory.hasStarted, view)), [give(text(""))]),
        declare(body, join(partsOfSnapshot(lowering, view), " ")),
        give(withChecksum(body, checksumOf(body))),
      ];
    },
  );
}
