// Turns a copy of Lanyard 0.2.0, in the current folder, into a project that depends on the package.
import { existsSync, lstatSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { addPaths, edit } from "../project-files";
import { starterFiles } from "../starter";
import { refuseClashes, syncModels } from "../sync-models";
import { rewriteImports } from "./imports";
import { edits, KEPT, RENEWED, REPLACED, TEMPLATE } from "./own-files";
import { readManifest, withoutEngine } from "./packages";
import { fingerprint, git, isChanged, patchOf, releasedFiles } from "./release";
import { renameColours, renamePaths } from "./renames";

const PATCH = "lanyard-0.2.0.patch";

/** Changes nothing. Git is what can undo the conversion, so it must hold every file. */
export function checkCopy(): void {
  const { lanyard } = readManifest();
  if (lanyard?.startedFrom && lanyard.fingerprint !== fingerprint) {
    throw new Error(
      "This project is older than the last 0.2.0. Upgrade it to commit 3423fc4 first: see Lanyard's CHANGELOG.md.",
    );
  }
  if (git("cat-file", "-e", "HEAD:./package.json").status !== 0) {
    throw new Error("Commit the project to git first, so that the upgrade can be undone.");
  }
  const { stdout: changes } = git("status", "--short", "--untracked-files=normal", ".");
  if (changes) throw new Error(`Commit these changes first, or set them aside with \`git stash -u\`:\n${changes}`);
  if (existsSync(PATCH)) throw new Error(`The upgrade would overwrite ${PATCH}. Move it first.`);

  refuseClashes(".");
}

/** Returns what the owner must look at. */
export function convertCopy(): string[] {
  try {
    return convert();
  } catch (cause) {
    throw new Error(`${(cause as Error).message}\nThe upgrade stopped. \`git stash -u\` undoes what it had changed.`, {
      cause,
    });
  }
}

function convert(): string[] {
  const tracked = Buffer.from(git("ls-files", "-z").stdout, "latin1").toString().split("\0");
  const files = tracked.filter((path) => path && lstatSync(path, { throwIfNoEntry: false })?.isFile());
  const released = files.filter((path) => releasedFiles.includes(path));
  const isEngine = (path: string) => !RENEWED.includes(path) && !KEPT.some((kept) => kept.test(path));
  const engine = released.filter(isEngine);
  const changed = engine.filter(isChanged);
  const renewed = released.filter((path) => REPLACED.includes(path) || (RENEWED.includes(path) && !isChanged(path)));
  const own = files.filter((path) => !engine.includes(path) && !renewed.includes(path));
  const deletedRoutes = releasedFiles.filter(
    (path) => /^app\/.*(page\.tsx|route\.ts)$/.test(path) && isEngine(path) && !existsSync(path),
  );
  const patch = Buffer.concat(changed.map(patchOf));

  syncModels(".");
  if (changed.length > 0) writeFileSync(PATCH, patch);
  const removed = new Set(engine.filter((path) => !renewed.includes(path)));
  const left = rewriteAll(own, removed);

  const code = own.filter(isCode).map(read).join("\n");
  const manifest = withoutEngine(readManifest(), code);
  const starter = starterFiles(manifest.name);
  for (const path of renewed) writeFileSync(path, starter.get(path) ?? read(path));
  for (const path of removed) remove(path);
  for (const made of [".next", "lib/db/generated", "cli/new/packed"].filter(existsSync)) remove(made);
  console.log(`Removed ${removed.size} files of Lanyard's`);
  edit("app/template.tsx", () => TEMPLATE);
  addPaths({ "#owner/*": "./*", "#prisma-client": manifest.lanyard.prismaClient });
  edit("package.json", (text) => `${JSON.stringify(manifest, null, /^[ \t]+/m.exec(text)?.[0])}\n`);

  return [
    listed(
      `You had changed these files of Lanyard's. Your changes no longer apply, and are kept in ${PATCH}:`,
      changed,
    ),
    listed("You had deleted these pages and routes. The package has them again:", deletedRoutes),
    listed("These imports are not public, and the project does not build until you replace them:", left),
  ].flat();
}

/** Latin-1 gives back every byte as it was, whatever the file's encoding. */
const read = (path: string) => readFileSync(path, "latin1");

const isCode = (path: string) => /\.([cm]?[jt]sx?|mdx)$/.test(path);

/** Returns the imports that it could not rewrite. */
function rewriteAll(paths: string[], removed: Set<string>): string[] {
  const adapt = (path: string, text: string) => (Object.hasOwn(edits, path) && edits[path]?.(text)) || text;
  const styles = paths
    .filter((path) => path.endsWith(".css"))
    .map((path) => adapt(path, read(path).replaceAll("\r\n", "\n")))
    .join();

  return paths.flatMap((path) => {
    const saved = read(path);
    if (saved.includes("\0") || /^(prisma\/migrations\/|package-lock\.json$)/.test(path)) return [];
    const [mark = ""] = /^\xEF\xBB\xBF/.exec(saved) ?? [];
    const before = saved.slice(mark.length).replaceAll("\r\n", "\n");
    const adapted = adapt(path, before);
    const { text, left } = isCode(path) ? rewriteImports(path, adapted, removed) : { text: adapted, left: [] };
    const after = renamePaths(isCode(path) || path.endsWith(".css") ? renameColours(text, styles) : text);
    if (after !== before) {
      writeFileSync(path, mark + (saved.includes("\r\n") ? after.replaceAll("\n", "\r\n") : after), "latin1");
      console.log(`Changed ${path}`);
    }
    return left;
  });
}

/** With the folders that this leaves empty. */
function remove(path: string): void {
  rmSync(path, { recursive: true });
  for (let folder = dirname(path); readdirSync(folder).length === 0; folder = dirname(folder)) rmdirSync(folder);
}

const listed = (heading: string, items: string[]) => (items.length > 0 ? [[heading, ...items].join("\n  ")] : []);
