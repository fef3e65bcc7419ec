import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { program } from "@/lib/dev/programs";

export const APP_FOLDER = ".lanyard/bench-app";

/** BENCH_FEATURES turns every feature on. Events are passed on to RECEIVER_URL, or BENCH_HANDLER adds an empty handler. */
const MORE_CONFIG = `
import { features } from "@/lib/features/list";
import { handlers } from "@/tools/bench/faults/handlers";
if (process.env.BENCH_FEATURES) config.features = Object.fromEntries(Object.keys(features).map((name) => [name, true]));
if (process.env.RECEIVER_URL) config.events = handlers;
else if (process.env.BENCH_HANDLER) config.events = { signedIn: async () => {} };
`;

/** Builds a copy of the project with those lines in its configuration. It uses the project's own packages. */
export function buildApp(): void {
  const inCopy = (name: string) => join(APP_FOLDER, name);
  mkdirSync(APP_FOLDER, { recursive: true });
  // The last build's cache makes the next one quick.
  for (const name of readdirSync(APP_FOLDER)) if (name !== ".next") rmSync(inCopy(name), { recursive: true });
  const filter = (path: string) => !/\.(test|spec)\.ts$/.test(path) && path !== join("tools", "bench", "peers");
  for (const name of readdirSync(".")) {
    if (/^(\.|node_modules$|dist$|e2e$|package-lock\.json$)/.test(name)) continue;
    cpSync(name, inCopy(name), { recursive: true, filter });
  }
  cpSync("tools/bench/apps/caller-route.ts", inCopy("app/api/caller/route.ts"));
  cpSync("tools/bench/peers/lanyard/app/api/empty", inCopy("app/api/empty"), { recursive: true });
  appendFileSync(inCopy("lanyard.config.ts"), MORE_CONFIG);
  // `npm run lint` checks the types.
  const unchecked = "withLanyard({ typescript: { ignoreBuildErrors: true },";
  writeFileSync(inCopy("next.config.ts"), readFileSync("next.config.ts", "utf8").replace("withLanyard({", unchecked));
  execFileSync(process.execPath, [program("next"), "build"], {
    cwd: APP_FOLDER,
    env: { ...process.env, BENCH_FEATURES: "1" },
    stdio: ["ignore", "ignore", "inherit"],
  });
}
