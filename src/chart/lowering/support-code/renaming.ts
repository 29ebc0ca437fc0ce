// Reading a snapshot from before something was renamed with `was`.

import { INT, STRING } from "../../model/types.js";
import {
  STRINGS,
  VOID,
  and,
  at,
  call,
  choose,
  contains,
  count,
  declare,
  each,
  forEach,
  get,
  give,
  int,
  is,
  isEmpty,
  joinText,
  local,
  operate,
  optionalOf,
  run,
  split,
  test,
  when,
} from "../../program/build.js";
import type { Procedure, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import { type Support, inTree } from "./context.js";

/** The name that a state or a history has now. */
export function currentName(support: Support, saved: Term): Term {
  if (!support.features.renaming) return saved;
  const [former, current] = [inTree(support, "formerNames"), inTree(support, "currentNames")];
  const signature = { name: "currentName", parameters: { name: STRING }, result: STRING };
  return call(
    procedure(support, signature, ({ name }) => [
      give(
        choose(contains(former, name), at(current, operate("indexOf", INT, former, name)), name),
      ),
    ]),
    saved,
  );
}

/** While the words are renamed, the table of entries has a key of this form for each state that has work in them. */
function ownerKey(state: Term): Term {
  return joinText(state, "/");
}

function renamedWord(support: Support): Procedure {
  const comment =
    "The entry of a history, or of a state's work, under its current name. A state's own entries win.";
  const signature = { name: "renamedWord", comment, parameters: { word: STRING }, result: STRING };
  return procedure(support, signature, ({ word }) => {
    const [halves, entry] = [local("halves", STRINGS), local("entry", STRINGS)];
    const [owner, key] = [local("owner", STRING), local("key", STRINGS)];
    const [first, second] = [
      (parts: Term) => at(parts, int(0)),
      (parts: Term) => at(parts, int(1)),
    ];
    const isPair = (parts: Term): Term => is(count(parts), int(2));
    const own = operate("lookUp", optionalOf(STRING), get(support.fields.saved), ownerKey(owner));
    return [
      declare(halves, split(word, "/")),
      declare(owner, currentName(support, first(halves))),
      when(and(isPair(halves), test("isNil", own)), [give(joinText(owner, "/", second(halves)))]),
      declare(entry, split(word, "=")),
      declare(key, split(first(entry), "@")),
      when(and(isPair(entry), isPair(key)), [
        give(joinText("@", currentName(support, second(key)), "=", second(entry))),
      ]),
      give(word),
    ];
  });
}

export function renamedWords(support: Support, saved: Term): Term {
  if (!support.features.renaming || !support.features.entries) return saved;
  const signature = { name: "renamedWords", parameters: { words: STRINGS }, result: STRINGS };
  const renaming = procedure(support, signature, ({ words }) => [
    when(isEmpty(inTree(support, "formerNames")), [give(words)]),
    forEach("word", words, (word) => [
      run(
        operate(
          "store",
          VOID,
          get(support.fields.saved),
          ownerKey(at(split(word, "/"), int(0))),
          word,
        ),
      ),
    ]),
    give(each("map", words, "word", (word) => call(renamedWord(support), word))),
  ]);
  return call(renaming, saved);
}
