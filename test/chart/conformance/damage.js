import { checksum } from "../../../build/chart/interpreter/text.js";
import { seeded } from "../../support/random.js";

const VALUES =
  `int:2147483648 int:7 int:1.5 int: double:7ff0000000000000 double:fffffffffffffffff text:%12 text:%00e9 enum:blue enum:pink
  bool:true bool:yes nil list:2147483647 list:-1 list:1 list:0 record: over running 5 -5 S1 kid.S1 kid.inner.S2 S2,S5 a:b:c`.split(
    /\s+/,
  );

export const sealed = (body) => `${body}#${checksum(body)}`;

/** The snapshot with some words changed. Mostly its checksum is made to fit, so that the rest of `restore` is reached. */
export function damaged(snapshot, seed) {
  const { below, chance, pick, times } = seeded(seed);
  const words = snapshot.replace(/#.*/, "").split(" ");
  // A family's snapshot has many words, and only a few say whether a child is resumed.
  const aim = seeded(-1 - seed);
  const child = aim.pick(words.flatMap((word, at) => (/\/(kid|twin)=/.test(word) ? at : [])));
  if (child !== undefined && aim.chance(30))
    return sealed(words.with(child, words[child].replace(/=.*/, `=${aim.pick(VALUES)}`)).join(" "));
  const states = () => times(1, 3, () => `S${below(12)}`).join(",");
  times(1, 2, () => {
    const at = below(words.length);
    const change = below(10);
    if (change < 2) words.splice(at, 1);
    else if (change < 4) words[2] = chance(50) ? states() : `${words[2]},${states()}`;
    else if (change < 9)
      words[at] = (words[at] ?? "").replace(
        /=.*/,
        `=${words[at]?.startsWith("@") ? states() : pick(VALUES)}`,
      );
    else words.push(pick(["gone=int:1", "=", "a=b=c", "S1/9=5", ""]));
  });
  return chance(85) ? sealed(words.join(" ")) : sealed(words.join(" ")).slice(0, -1 - below(20));
}
