import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { Command } from "commander";
import { requiredPeers } from "@/lib/cli/package";
import { localServices, versionsOf } from "@/lib/dev/packages";
import { appFolder, nextConfigFile } from "@/lib/next/project";
import { ownersRoutes, shippedRoutes } from "@/lib/next/routes";
import { checkPathPrefix } from "@/lib/next/write-routes";
import { agentsNote } from "../agents-note";
import { manifest } from "../package";
import { addPaths, append, edit, ignoreState, install, readText, setJson, withLanyardAround } from "../project-files";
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
    refuseOldPeers(has);
    const app = appFolder(".");
    const isTypeScript = existsSync("tsconfig.json");
    if (options.pathPrefix) checkPathPrefix(options.pathPrefix);

    edit(nextConfigFile("."), withLanyardAround); // First, since it may refuse.
    addPackages(has);
    create("lanyard.config.ts", configuration(options.pathPrefix ?? (wouldClash(app) ? "/account" : undefined)));
    create(relative(".", join(dirname(app), isTypeScript ? "auth.ts" : "auth.js")), 'export * from "lanyard/auth";\n');
    nameApp(own.name ?? basename(process.cwd()));
    if (isTypeScript) addPaths({ "#owner/*": "./*" });
    edit(".gitignore", ignoreState);
    edit("AGENTS.md", (text) => (text.includes("node_modules/lanyard/docs") ? text : append(text, agentsNote)));
    if (options.install) install();
    console.log("\nLanyard is added. Commit vendor/ with the rest, and run `npx lanyard dev`.");
  });

/** The package manager would refuse them too, but only after the files have changed. */
function refuseOldPeers(has: Record<string, string>): void {
  const lowest = (range = "") => /^[~^>=\s]*(\d+(\.\d+)*(-[\w.]+)?)/.exec(range)?.[1];
  const problems = requiredPeers.flatMap((name) => {
    const range = manifest.peerDependencies[name];
    const [own, needed = ""] = [lowest(has[name]), lowest(range)];
    const isOld = own && !needed.startsWith(`${own}.`) && own.localeCompare(needed, "en", { numeric: true }) < 0;
    return isOld ? `Lanyard needs ${name} ${range}, and this app has ${has[name]}. Upgrade it first.` : [];
  });
  if (problems.length > 0) throw new Error(problems.join("\n"));
}

function addPackages(has: Record<string, string>): void {
  for (const [list, names] of Object.entries({ dependencies: requiredPeers, devDependencies: localServices })) {
    for (const [name, version] of Object.entries(versionsOf(names.filter((name) => !has[name])))) {
      setJson("package.json", [list, name], version);
    }
  }
  // A second run must not change the version. That is what `lanyard upgrade` is for.
  if (has.lanyard?.startsWith("file:vendor/")) return;
  console.log(`Wrote ${vendorLanyard(".")}, and made package.json depend on it`);
}

function create(file: string, text: string): void {
  if (!existsSync(file)) edit(file, () => text);
  else if (!readText(file).includes('"lanyard')) console.log(`Kept your ${file}. Lanyard's would be:\n\n${text}`);
}

/** Pages and mail would otherwise speak of Lanyard. */
function nameApp(packageName: string): void {
  const name = basename(packageName).replace(/[-_]+/g, " ");
  const appName = name.charAt(0).toUpperCase() + name.slice(1);
  edit("messages/en/product.json", (text) => text || `${JSON.stringify({ common: { appName } }, null, 2)}\n`);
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
