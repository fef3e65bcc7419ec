// What each entry point exports, read from its source or, in the package, from its declarations.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { lib } from "@/lib/next/routes";

const ending = import.meta.url.endsWith(".ts") ? ".ts" : ".d.ts";

function namesIn(module: string): string[] {
  const text = readFileSync(module.replace(/\.js$/, "") + ending, "utf8");
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(
    ([, list]) => list?.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
  const declared = text.match(/(?<=^export (declare )?(async )?(function|const|class|type|interface) )\w+/gm) ?? [];
  const passedOn = (text.match(/(?<=^export \* from ")[^"]+/gm) ?? []).map((from) =>
    from.startsWith(".")
      ? join(dirname(module), from)
      : join(lib, from.replace(/^@\/lib\//, "").replace("#server-ui", "ui/server")),
  );
  return [...listed, ...declared, ...passedOn.flatMap(namesIn)];
}

/** Of two that have a name, the earlier is used. So a job's imports still load without Next.js. */
const entryPoints = Object.entries({
  lanyard: "index",
  "lanyard/ui": "ui/index",
  "lanyard/auth": "auth",
  "lanyard/proxy": "proxy",
  "lanyard/testing": "testing/types",
}).map(([entry, module]) => ({ entry, names: namesIn(join(lib, module)) }));

/** Tests have names of their own, such as `test`, which mean something else in the engine. */
export function entryPointOf(name: string, isForTests: boolean): string | undefined {
  return entryPoints.find(({ entry, names }) => (entry === "lanyard/testing") === isForTests && names.includes(name))
    ?.entry;
}
