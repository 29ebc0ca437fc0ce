// The entry of the binary. A link or a copy that is called state-machine-generator is that command.
import { basename } from "node:path";
import { AS_HUSKY, runHusky } from "../installation/binary.js";
import { main } from "./main.js";

const GENERATOR = "state-machine-generator";

if (process.env[AS_HUSKY]) runHusky();
else void main(basename(process.argv0).startsWith(GENERATOR) ? GENERATOR : "whip");
