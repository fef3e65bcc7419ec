// What a project's package.json lists.
import { basename } from "node:path";
import { type Manifest, manifest } from "../package";
import { readText, setJson } from "../project-files";
import { starterManifest } from "../starter";
import { releasedPackages } from "./release";
import { COMMAND } from "./renames";

export const readManifest = () => JSON.parse(readText("package.json"));

const set = (path: string[], value: unknown) => setJson("package.json", path, value);

/** Compares versions, or the lowest that two ranges allow. */
export function isOlder(version: string, than: string): boolean {
  const [own = "", other = ""] = [version, than].map((range) => /^[\^~>=]*(\d.*)/.exec(range)?.[1]);
  return Boolean(own && other) && own.localeCompare(other, "en", { numeric: true }) < 0;
}

/** Adds the peers that this Lanyard needs, and raises those that are too old for it. */
export function raisePeers(lanyard: Manifest): void {
  const own = readManifest();
  for (const [name, range] of Object.entries(lanyard.peerDependencies)) {
    const list = own.devDependencies?.[name] ? "devDependencies" : "dependencies";
    const has = own[list]?.[name];
    if (has ? isOlder(has, range) : !(name in lanyard.peerDependenciesMeta)) {
      set([list, name], lanyard.devDependencies[name] ?? range);
    }
  }
}

/** A 0.2.0 package.json without what only the engine needed. `code` is all that the project's files hold. */
export function withoutEngine(own: ReturnType<typeof readManifest>, code: string) {
  // npm would take a clone for Lanyard itself.
  const folder = basename(process.cwd())
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-");
  const name = [own.name, folder, "my-app"].find((each) => each && each !== "lanyard");
  const starter = starterManifest(name);

  const ownScripts = Object.entries<string>(own.scripts ?? {})
    .map(([key, script]) => [key, script.replaceAll(`node ${COMMAND}`, "lanyard")] as const)
    .filter(([, script]) => !/^(node cli\/new\/prepare\.js|lanyard run bench\/(run|faults)\.ts)$/.test(script));
  const scripts = { ...starter.scripts, ...Object.fromEntries(ownScripts) };

  // An optional peer stays, since a setting on a server can be all that turns it on.
  const needed = { ...starter.dependencies, ...starter.devDependencies, ...manifest.peerDependencies };
  const words = Object.values(scripts).join(" ").split(" ");
  const stays = (name: string): boolean =>
    name in needed ||
    !releasedPackages.includes(name) ||
    words.includes(basename(name)) ||
    new RegExp(`(from|import|require)[ (]*["']${name.replace(/^@types\//, "")}["'/]`).test(code);
  const dependencies = {
    ...pick(starter.dependencies, (name) => !own.devDependencies?.[name]),
    ...pick(own.dependencies, stays),
  };
  const devDependencies = {
    ...pick(starter.devDependencies, (name) => !dependencies[name]),
    ...pick(own.devDependencies, stays),
  };

  return {
    ...own,
    name,
    lanyard: starter.lanyard,
    scripts,
    dependencies,
    devDependencies,
    // "$name" stands for the version of a dependency.
    overrides: orNothing(pick(own.overrides, (name) => own.overrides[name] !== `$${name}` || stays(name))),
    imports: orNothing(pick(own.imports, (name) => !/^#(for-user|frame|texts)$/.test(name))),
    bin: orNothing(pick(own.bin, (name) => name !== "lanyard")),
  };
}

const pick = (entries: Record<string, string> = {}, keeps: (key: string) => boolean) =>
  Object.fromEntries(Object.entries(entries).filter(([key]) => keeps(key)));

const orNothing = (entries: object) => (Object.keys(entries).length > 0 ? entries : undefined);
