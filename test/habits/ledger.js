// Everything that the developer writes carries a token, and no token may vanish but by their own hand.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { must } from "../support/run.js";
import { contentsOf, read } from "../support/scratch.js";

const tokensIn = (text) => text.match(/typed-\d+\b/g) ?? [];
const textIn = (folder) => (existsSync(folder) ? Object.values(contentsOf(folder)).join() : "");

export function createLedger({ mine, flows, repositories }) {
  const owed = new Set();
  let count = 0;
  return {
    /** A new token, which must now be kept. */
    token() {
      const token = `typed-${count++}`;
      owed.add(token);
      return token;
    },

    /** The developer is about to overwrite or delete this file. */
    giveUpFile(file) {
      for (const token of existsSync(file) ? tokensIn(read(file)) : []) owed.delete(token);
    },

    /** The developer is about to have git throw changes away. */
    async giveUpChanges(repository) {
      const changes = "git diff; git diff --cached; git ls-files -o --exclude-standard | xargs cat";
      for (const token of tokensIn(await must(repository, "sh", ["-c", changes])))
        owed.delete(token);
    },

    /** The tokens that are in no file, no backup and no object that git can reach. */
    async lost() {
      const kept = new Set(tokensIn(textIn(mine) + textIn(join(flows, ".whip/backups"))));
      // What git spared is owed again.
      for (const token of kept) owed.add(token);
      const reachable =
        "git rev-list --all --reflog --indexed-objects --objects --no-object-names | git cat-file --batch";
      for (const name of [...owed].every((token) => kept.has(token)) ? [] : repositories)
        for (const token of tokensIn(await must(join(mine, name), "sh", ["-c", reachable])))
          kept.add(token);
      return [...owed].filter((token) => !kept.has(token));
    },
  };
}
