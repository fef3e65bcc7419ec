// Points the imports of Lanyard's old files at the entry points, by the names that they import.
import { posix } from "node:path";
import { entryPointOf } from "./public-names";

const LISTED = /\b(import|export)(\s+type)?\s*\{([^{}]*)\}\s*from\s*(["'])([^"'\n]+)\4(;?)/g;
const ANY = /(?<=\b(?:from|import|declare module|mock)\s*\(?\s*["'])[@#.][^"'\n]*(?=["'])/g;

/** `removed` has the paths of the files that go. `left` lists the imports that no entry point can serve. */
export function rewriteImports(file: string, source: string, removed: Set<string>): { text: string; left: string[] } {
  const pathOf = (specifier: string) =>
    specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : specifier.replace(/^@\//, "");

  function isGone(specifier: string): boolean {
    if (!/^(@\/|\.)/.test(specifier)) return /^#(texts|frame|for-user)$/.test(specifier);
    const path = pathOf(specifier).replace(/\.js$|\/$/, "");
    return ["", ".ts", ".tsx", ".js", "/index.ts"].some((ending) => removed.has(path + ending));
  }

  /** `item` is one of a list, such as `type Session as Own`. */
  const homeOf = (item: string, specifier: string) =>
    entryPointOf(
      String(/\w+/.exec(item.replace(/^type\s+/, ""))),
      /^(dev|e2e)\/|organizations\/access$/.test(pathOf(specifier)),
    );

  const withLists = source.replace(LISTED, (whole, verb, type = "", list, quote, specifier, end) => {
    if (!isGone(specifier)) return whole;
    const homes = new Map<string, string[]>();
    for (const item of itemsOf(list)) {
      const home = homeOf(item, specifier) ?? specifier;
      homes.set(home, [...(homes.get(home) ?? []), item]);
    }
    const lines = [...homes].map(
      ([home, items]) => `${verb}${type} { ${items.join(", ")} } from ${quote}${home}${quote}${end}`,
    );
    return [...(list.match(COMMENT) ?? []), ...lines].join("\n");
  });

  const left: string[] = [];
  const text = withLists.replace(ANY, (specifier, at) => {
    if (pathOf(specifier).startsWith("lib/db/generated/")) return `@/${pathOf(specifier).replace("lib/db", "prisma")}`;
    if (!isGone(specifier)) return specifier;
    const [before, after] = [withLists.slice(0, at), withLists.slice(at + specifier.length)];
    if (/^lib(\/index(\.[jt]s)?)?$/.test(pathOf(specifier)) || /declare module\s*.$/.test(before)) return "lanyard";
    // `{ a } from "…"`, `{ a } = await import("…")`, or `(await import("…")).a`.
    const list =
      /\{([^{}]*)\}\s*(?:from|=\s*await import\()\s*.$/.exec(before)?.[1] ?? /^.\)+\.(?!then\b)(\w+)/.exec(after)?.[1];
    const items = itemsOf(list ?? "");
    const [home, ...others] = new Set(items.map((item) => homeOf(item, specifier)));
    if (home && others.length === 0) return home;
    left.push(`${file}: ${items.join(", ") || "all"} from ${specifier}`);
    return specifier;
  });
  return { text: text === source ? text : joinImports(text), left };
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

const itemsOf = (list: string) =>
  list
    .replace(COMMENT, "")
    .split(",")
    .flatMap((item) => item.trim() || []);

/** Makes one import of those from the same entry point. */
function joinImports(text: string): string {
  const line = /^import \{ ([^{}\n]*) \} from (["']lanyard[/\w]*["'];?)\n/gm;
  const all = [...text.matchAll(line)];
  return text.replace(line, (_whole, _list, from, at) => {
    const same = all.filter((match) => match[2] === from);
    return same[0]?.index === at ? `import { ${same.map((match) => match[1]).join(", ")} } from ${from}\n` : "";
  });
}
