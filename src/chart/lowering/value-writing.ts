// A value as entries of a snapshot or a trace, with a procedure for each type.

import { zip } from "../../support/group.js";
import { type DataType, INT, STRING } from "../model/types.js";
import {
  STRINGS,
  at,
  call,
  choose,
  concat,
  count,
  each,
  give,
  indicesOf,
  join,
  joinText,
  list,
  operate,
  present,
  test,
} from "../program/build.js";
import type { Term } from "../program/program.js";
import type { Lowering } from "./context.js";
import { enumTables, fieldsOf, keyFor, wordFor } from "./data.js";
import { procedure } from "./procedures.js";
import { longList } from "./splitting.js";
import { tagged, wordOfPrimitive, writePrimitive } from "./support-code/snapshot-text.js";

export function keyOfItem(key: Term, index: Term): Term {
  return joinText(key, ".", operate("toText", STRING, index));
}

/** For a trace, it leaves out secret fields, and uses nothing of the running chart, as it may run much later. */
export function writeValue(
  lowering: Lowering,
  type: DataType,
  name: Term,
  subject: Term,
  isForTrace = false,
): Term {
  const verb = isForTrace ? "trace" : "write";
  const heading = { name: verb + wordFor(type), topic: "snapshots", isStatic: isForTrace } as const;
  const write = (inner: DataType, key: Term, value: Term): Term =>
    writeValue(lowering, inner, key, value, isForTrace);
  const writing = (wordsOf: (key: Term, value: Term) => Term): Term => {
    const signature = {
      ...heading,
      key: `${verb} ${keyFor(type)}`,
      parameters: { key: STRING, value: type },
      result: STRING,
    };
    return call(
      procedure(lowering, signature, ({ key, value }) => [give(wordsOf(key, value))]),
      name,
      subject,
    );
  };
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Long":
    case "Double":
    case "String":
      return isForTrace
        ? writing((key, value) => wordOfPrimitive(type, key, value))
        : call(writePrimitive(lowering.support, type), name, subject);
    case "enum": {
      const [values, names] = enumTables(lowering, type);
      return writing((key, value) =>
        tagged(key, "enum", at(names, operate("indexOf", INT, values, value))),
      );
    }
    case "optional":
      return writing((key, value) =>
        choose(test("isNil", value), joinText(key, "=nil"), write(type.of, key, present(value))),
      );
    case "list":
      return writing((key, value) => {
        const items = each("map", indicesOf(count(value)), "index", (index) =>
          write(type.of, keyOfItem(key, index), at(value, index)),
        );
        return join(
          concat(
            list(STRINGS, tagged(key, "list", operate("toText", STRING, count(value)))),
            items,
          ),
          " ",
        );
      });
    case "record":
      return writing((key, value) => {
        const fields = zip(type.fields, fieldsOf(type, value))
          .filter(([field]) => !(isForTrace && field.isSecret))
          .map(([field, item]) => write(field.type, joinText(key, `.${field.name}`), item));
        return join(longList(heading, STRINGS, [joinText(key, "=record:"), ...fields]), " ");
      });
    case "host":
      return writing((key) => joinText(key, "=any"));
  }
}
