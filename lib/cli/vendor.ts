import { execSync } from "node:child_process";
import { hash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { manifest, packageRoot } from "./package";

/**
 * Puts the running Lanyard in a project's vendor/, in place of any other, and makes package.json depend on it there.
 * It installs nothing, and returns the tarball's path in the project. Lanyard's name may be a stranger's on a registry.
 */
export function vendorLanyard(project: string): string {
  const tarball = pack();
  // Package managers take a file of the same name for the same package, and two commits can have one version.
  const name = `lanyard-${manifest.version}-${hash("sha256", tarball).slice(0, 8)}.tgz`;
  const vendor = join(project, "vendor");
  mkdirSync(vendor, { recursive: true });
  for (const old of readdirSync(vendor)) if (/^lanyard-\d.*\.tgz$/.test(old)) rmSync(join(vendor, old));
  writeFileSync(join(vendor, name), tarball);

  const file = join(project, "package.json");
  const text = readFileSync(file, "utf8");
  const own = JSON.parse(text);
  const dependencies = Object.entries({ ...own.dependencies, lanyard: `file:vendor/${name}` });
  own.dependencies = Object.fromEntries(dependencies.sort(([a], [b]) => a.localeCompare(b, "en")));
  writeFileSync(file, `${JSON.stringify(own, null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`);
  return `vendor/${name}`;
}

/** In a clone, npm compiles the package first. */
function pack(): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "lanyard-pack-"));
  try {
    const env = { ...process.env, npm_config_pack_destination: folder };
    execSync("npm pack --loglevel=error --ignore-scripts=false", {
      cwd: packageRoot,
      env,
      stdio: ["ignore", "pipe", 2],
    });
    return readFileSync(join(folder, `lanyard-${manifest.version}.tgz`));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
