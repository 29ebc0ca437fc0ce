import { join } from "node:path";
import { git, mustWhip } from "../test/support/run.js";
import { ROOT, read, write } from "../test/support/scratch.js";
import { commitAll, folders } from "../test/support/shop.js";

export const LOGIN = read(ROOT, "examples/login.sm");

/** Three repositories with 200 copies of the example, generated and committed. The apps hold `others` more files. */
export async function largeProject(t, others = 0) {
  const shop = folders(t);
  const name = (index) => ["login", "cart"][index] ?? `flow${index}`;
  write(
    join(shop.flows, "machines"),
    Object.fromEntries(
      Array.from({ length: 200 }, (_, index) => [
        `${name(index)}.sm`,
        LOGIN.replace("Login", `Flow${index}`),
      ]),
    ),
  );
  for (let index = 0; index < others; index++)
    write(index % 2 ? shop.ios : shop.android, { [`other/${index % 500}/${index}.txt`]: "" });
  await mustWhip(shop.flows, "generate");
  for (const folder of [shop.flows, shop.ios, shop.android]) {
    await git(folder, "init", "-q");
    await commitAll(folder);
  }
  return shop;
}
