// A snapshot is words with blanks between them, and then `#` and their checksum. The words are the version, the
// chart's name, the innermost states, and an entry `key=text` for everything else. A value has a tag for its kind,
// and each part of a list or a record is an entry of its own:
//
//   chart1 Login Paused attempts=int:3 notice=enum:refused tags=list:1 tags.0=text:new#123456
//
// A running child has an entry for its innermost states, and its name and a dot before each of its own names:
//
//   chart1 Onboarding Verifying Verifying/verify=verify.Entering verify.attempts=int:1#654321
//
// Whip itself may add the entry `!=` and a time, for a test or a preview to be _resumed_: the chart goes on just as it
// was at that time, with its tasks running. An unsaved variable may then have an entry too, with `!` before its name.
import { LONG, STRING } from "../../model/types.js";
import {
  call,
  choose,
  declare,
  get,
  give,
  join,
  joinText,
  local,
  not,
  operate,
  text,
  when,
} from "../../program/build.js";
import type { Procedure, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import type { Support } from "./context.js";

export const SNAPSHOT_VERSION = "chart1";

export const RESUME_MARK = "!";

export interface PlainType {
  readonly kind: "Bool" | "Int" | "Long" | "Double" | "String";
}

export function tagged(key: Term, tag: string, payload: Term): Term {
  return joinText(key, `=${tag}:`, payload);
}

export function wordOfPrimitive(type: PlainType, key: Term, value: Term): Term {
  const words = {
    Bool: tagged(key, "bool", choose(value, text("true"), text("false"))),
    Int: tagged(key, "int", operate("toText", STRING, value)),
    Long: tagged(key, "long", operate("toText", STRING, value)),
    Double: tagged(key, "double", operate("toBits", STRING, value)),
    String: tagged(key, "text", operate("escape", STRING, value)),
  };
  return words[type.kind];
}

export function writePrimitive(support: Support, type: PlainType): Procedure {
  return procedure(
    support,
    { name: `write${type.kind}`, parameters: { key: STRING, value: type }, result: STRING },
    ({ key, value }) => [give(wordOfPrimitive(type, key, value))],
  );
}

export function checksumOf(body: Term): Term {
  return operate("checksum", LONG, body);
}

export function withChecksum(body: Term, checksum: Term): Term {
  return joinText(body, "#", operate("toText", STRING, checksum));
}

export function snapshot(support: Support): Procedure {
  return procedure(support, { name: "snapshot", result: STRING }, () => {
    const body = local("body", STRING);
    return [
      when(not(get(support.fields.hasSettled)), [give(text(""))]),
      declare(body, join(call(support.hooks.snapshotParts), " ")),
      give(withChecksum(body, checksumOf(body))),
    ];
  });
}
