import { execFileSync, spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packageRoot } from "./package";
import { readText } from "./project-files";

/**
 * Puts a tarball, or the running Lanyard, in a project's vendor/, in place of any other, and makes package.json depend on it there.
 * It installs nothing, and returns the tarball's path in the project. Lanyard's name may be a stranger's on a registry.
 */
export function vendorLanyard(project: string, tarball = pack(packageRoot)): string {
  const { version } = JSON.parse(readPacked(tarball, "package.json"));
  // Package managers take a file of the same name for the same package, and two commits can have one version.
  const name = `lanyard-${version}-${hash("sha256", tarball).slice(0, 8)}.tgz`;
  const vendor = join(project, "vendor");
  mkdirSync(vendor, { recursive: true });
  for (const old of readdirSync(vendor)) if (/^lanyard-\d.*\.tgz$/.test(old)) rmSync(join(vendor, old));
  writeFileSync(join(vendor, name), tarball);

  const file = join(project, "package.json");
  const text = readText(file);
  const own = JSON.parse(text);
  const dependencies = Object.entries({ ...own.dependencies, lanyard: `file:vendor/${name}` });
  own.dependencies = Object.fromEntries(dependencies.sort(([a], [b]) => a.localeCompare(b, "en")));
  writeFileSync(file, `${JSON.stringify(own, null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`);
  return `vendor/${name}`;
}

/** The tarball of a file, a folder or a URL. npm compiles a clone first. */
export function pack(source: string): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "lanyard-pack-"));
  try {
    // In a variable, the shell leaves the source as it is.
    const env = { ...process.env, npm_config_pack_destination: folder, SOURCE: forNpm(source) };
    const command = `npm pack --loglevel=error --ignore-scripts=false "${process.platform === "win32" ? "%SOURCE%" : "$SOURCE"}"`;
    const { status } = spawnSync(command, { shell: true, cwd: folder, env, stdio: ["ignore", "ignore", 2] });
    const [tarball] = readdirSync(folder);
    if (status !== 0 || !tarball) throw new Error("Lanyard could not be packed, for the reason above.");
    return readFileSync(join(folder, tarball));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** npm would look for anything but a path or a URL on its registry. */
function forNpm(source: string): string {
  if (existsSync(source)) return resolve(source);
  if (/^(git\+\w+:\/\/|git:\/\/|git@|github:|gitlab:|https:\/\/.*\.tgz$)/.test(source)) return source;
  if (/^(https|ssh|file):\/\//.test(source)) return `git+${source}`;
  throw new Error(
    "That is no file, folder or git URL. Lanyard is on no registry, so a name or a version is not enough.",
  );
}

export const readPacked = (tarball: Buffer, path: string) =>
  execFileSync("tar", ["-xzOf", "-", `package/${path}`], { input: tarball, encoding: "utf8" });
