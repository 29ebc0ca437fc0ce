// Swift has a reference run of its own, as its hosts cannot throw. In a file of its own it runs beside the other languages.
import { swift } from "../../support/languages.js";
import { testConformanceOf } from "./batches.js";

testConformanceOf(swift);
