// The binary's build puts binary.ts in this file's place.
export { installation } from "./npm-package.js";
