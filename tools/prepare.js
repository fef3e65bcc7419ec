// npm runs this whenever it installs a clone or packs a folder. `npm ci` is for running the clone, which needs no
// package, and an installed Lanyard that packs itself has nothing to compile.
import { existsSync } from "node:fs";

if (process.env.npm_command !== "ci" && existsSync("tools/compile.js")) await import("./compile.js");
