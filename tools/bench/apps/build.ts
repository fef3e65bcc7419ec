import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { program } from "@/lib/dev/programs";

export const APP_FOLDER = ".lanyard/bench-app";
export const FAULTS_FOLDER = ".lanyard/faults";

/** The project as it is, except that the setting BENCH_FEATURES turns every feature on. */
export function buildApp(): void {
  buildCopy(APP_FOLDER, [
    'import { features } from "@/lib/features/list";',
    `if (process.env.BENCH_FEATURES) ${allFeatures}`,
  ]);
}

/** Every feature is on, and events are handled. */
export function buildFaultsApp(): void {
  const imports = [
    'import { features } from "@/lib/features/list";',
    'import { handlers } from "@/tools/bench/faults/handlers";',
  ];
  buildCopy(FAULTS_FOLDER, [...imports, allFeatures, "config.events = handlers;"]);
}

const allFeatures = "config.features = Object.fromEntries(Object.keys(features).map((name) => [name, true]));";

/** Builds a copy of the project with more lines in its configuration. It uses the project's own packages. */
function buildCopy(folder: string, lines: string[]): void {
  mkdirSync(folder, { recursive: true });
  // The last build's cache makes the next one quick.
  for (const name of readdirSync(folder)) if (name !== ".next") rmSync(join(folder, name), { recursive: true });
  const filter = (path: string) => !/\.(test|spec)\.ts$/.test(path) && path !== join("tools", "bench", "peers");
  for (const name of readdirSync(".").filter(
    (name) => !/^(\.|node_modules$|dist$|e2e$|package-lock\.json$)/.test(name),
  )) {
    cpSync(name, join(folder, name), { recursive: true, filter });
  }
  cpSync("tools/bench/apps/caller-route.ts", join(folder, "app/api/caller/route.ts"));
  appendFileSync(join(folder, "lanyard.config.ts"), `${lines.join("\n")}\n`);
  const env = { ...process.env, BENCH_FEATURES: "1" };
  execFileSync(process.execPath, [program("next"), "build"], {
    cwd: folder,
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
}
