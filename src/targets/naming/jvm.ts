import { wordSet } from "./names.js";

/** Methods that every object has on the JVM. */
export const OBJECT_METHODS = wordSet(
  "clone equals finalize getClass hashCode notify notifyAll toString wait",
);
