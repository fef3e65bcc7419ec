// The Lanyard that is running: a clone of its repository, or the compiled package.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

type Versions = Record<string, string>;

export const packageRoot = fileURLToPath(
  new URL(import.meta.url.endsWith(".ts") ? "../.." : "../../..", import.meta.url),
);

export type Manifest = {
  name: string;
  version: string;
  files: string[];
  engines: Versions;
  dependencies: Versions;
  devDependencies: Versions;
  peerDependencies: Versions;
  peerDependenciesMeta: Record<string, object>;
};

export const manifest: Manifest = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));

export const requiredPeers = Object.keys(manifest.peerDependencies).filter(
  (name) => !(name in manifest.peerDependenciesMeta),
);

/** The `lanyard` command, for Node to run. */
export const lanyard = join(packageRoot, "lib/cli/lanyard.js");
