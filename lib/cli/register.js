// For `node --import`. Lets Node run the project's TypeScript, and lets Lanyard reach the owner's files.
import { existsSync } from "node:fs";
import { register } from "node:module";
import { fileURLToPath } from "node:url";
import { register as registerTypeScript } from "tsx/esm/api";

// Lanyard's source needs its own paths, in whatever folder it runs. The package has none, and takes the project's.
const own = fileURLToPath(new URL("../../tools/tsconfig.node.json", import.meta.url));
registerTypeScript({ tsconfig: existsSync(own) ? own : undefined });

const { ownerAliases } = await import("../next/project.js");
register("./hooks.js", import.meta.url, { data: ownerAliases(process.cwd()) });
