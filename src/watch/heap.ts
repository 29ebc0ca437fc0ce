// V8 would let a long-lived heap grow to several times what it holds.
import { getHeapSpaceStatistics } from "node:v8";
import { installation } from "../installation/current.js";

/** Room for new objects, in which a save's garbage fits. V8 would go on to twice this, and has no limit that can be set while it runs. */
const NEW_SPACE_BYTES = 16 * 1024 * 1024;

export function keepHeapSmall(): void {
  installation.setV8Flag("--heap-growing-percent=30");
  installation.setV8Flag("--semi-space-growth-factor=1");
}

/** Lets the room for new objects double if it is still small. Call it often, as each call holds until the next. */
export function adjustNewSpace(): void {
  const space = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  const mayGrow = space !== undefined && space.space_size < NEW_SPACE_BYTES;
  installation.setV8Flag(`--semi-space-growth-factor=${mayGrow ? 2 : 1}`);
}
