import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { Command } from "commander";
import { localServices, versionsOf } from "@/lib/dev/packages";
import { appFolder } from "@/lib/next/project";
import { ownersRoutes, shippedRoutes } from "@/lib/next/routes";
import { manifest } from "../package";
import { addPaths, edit, install, readText, setJson } from "../project-files";
import { vendorLanyard } from "../vendor";

type Options = { pathPrefix?: string; install: boolean };

export const add = new Command("add")
  .description("add Lanyard to the Next.js app in this folder")
  .option("--path-prefix <path>", "put Lanyard's pages below this path; /account if yours would clash with them")
  .option("--no-install", "leave installing the packages to you")
  .action((options: Options) => {
    const own = existsSync("package.json") ? JSON.parse(readText("package.json")) : {};
    const has = { ...own.dependencies, ...own.devDependencies };
    if (!has.next) throw new Error("This folder has no Next.js app. To start one, run `lanyard new <folder>`.");
    if (Number(/\d+/.exec(has.next)) < 16 && /\d/.test(has.next))
      throw new Error("Lanyard needs Next.js 16. Upgrade it first.");
    const app = appFolder(".");

    addPackages(has);
    create("lanyard.config.ts", configuration(options.pathPrefix ?? (wouldClash(app) ? "/account" : undefined)));
    create(relative(".", join(dirname(app), "auth.ts")), 'export * from "lanyard/auth";\n');
    wrapNextConfig();
    if (existsSync("tsconfig.json")) addPaths({ "#owner/*": "./*" });
    edit(".gitignore", ignoreState);
    if (options.install) install();
    console.log("\nLanyard is added. Commit vendor/ with the rest, and run `npx lanyard dev`.");
  });

function addPackages(has: Record<string, string>): void {
  const peers = Object.keys(manifest.peerDependencies).filter((name) => !(name in manifest.peerDependenciesMeta));
  for (const [list, names] of Object.entries({ dependencies: peers, devDependencies: localServices })) {
    for (const [name, version] of Object.entries(versionsOf(names.filter((name) => !has[name])))) {
      setJson("package.json", [list, name], version);
    }
  }
  // A second run must not change the version. That is what `lanyard upgrade` is for.
  if (!has.lanyard) console.log(`Wrote ${vendorLanyard(".")}, and made package.json depend on it`);
}

function create(file: string, text: string): void {
  if (!existsSync(file)) edit(file, () => text);
  else if (!readText(file).includes('"lanyard')) console.log(`Kept your ${file}. Lanyard's would be:\n\n${text}`);
}

/** Also with the pages of a feature that is off today. */
function wouldClash(app: string): boolean {
  const top = ({ path }: { path: string }) => path.split("/")[1];
  const taken = ownersRoutes(app).map(top);
  return shippedRoutes().some((route) => route.isPage && taken.includes(top(route)));
}

const configuration = (pathPrefix?: string) => `import type { LanyardConfig } from "lanyard";

// Every key is optional. node_modules/lanyard/docs/configuration.md lists them.
export const config: LanyardConfig = {${pathPrefix ? `\n  pathPrefix: ${JSON.stringify(pathPrefix)},\n` : ""}};
`;

function wrapNextConfig(): void {
  const imported = 'import { withLanyard } from "lanyard/next";\n';
  const file = ["js", "mjs", "ts", "mts"].map((ending) => `next.config.${ending}`).find(existsSync);
  edit(file ?? "next.config.mjs", (text) => {
    if (!text) return `${imported}\nexport default withLanyard({});\n`;
    if (text.includes("withLanyard")) return text;
    const named = /^export default (\w+);?$/m;
    if (named.test(text)) return imported + text.replace(named, "export default withLanyard($1);");
    if (/^export default /m.test(text)) {
      return `${imported}${text.replace(/^export default /m, "const ownConfig = ")}\nexport default withLanyard(ownConfig);\n`;
    }
    if (text.includes("module.exports"))
      return `${text}\nmodule.exports = require("lanyard/next").withLanyard(module.exports);\n`;
    throw new Error(
      `${file} has no default export. Wrap its configuration in withLanyard from lanyard/next, and run this again.`,
    );
  });
}

/** The local services' data stays out of git, and the tarball goes in. */
function ignoreState(text: string): string {
  const hidesTarball = spawnSync("git", ["check-ignore", "--quiet", "vendor/lanyard-0.tgz"]).status === 0;
  const lines = [".lanyard/", ...(hidesTarball ? ["!/vendor/", "!/vendor/lanyard-*.tgz"] : [])];
  const missing = lines.filter((line) => !text.split("\n").includes(line));
  return missing.length === 0 ? text : `${text.trimEnd()}\n\n# Lanyard\n${missing.join("\n")}\n`.trimStart();
}
