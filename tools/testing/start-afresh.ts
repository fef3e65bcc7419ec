// Lanyard's test files take turns in one process, which spares each of them loading the packages again. This runs
// first for each file, and removes what the last one left: the project's modules, their state, and the environment.
// Next.js looks for AsyncLocalStorage once, as it loads, and some files render pages.
import "next/dist/server/node-environment-baseline.js";
import { metrics } from "@opentelemetry/api";
import { vi } from "vitest";
import { finishBackgroundWork } from "@/lib/platform/background";
import { pool, refreshPool } from "@/lib/platform/db/pool";

const globals = globalThis as Record<symbol, unknown>;
const FIRST_ENVIRONMENT = Symbol.for("first environment");
/** Of the values that `perProcess` holds, these are made only once and remember nothing. */
const KEPT = ["lanyard.log", "lanyard.strength-thread", "lanyard.unsaved refreshes"];

vi.useRealTimers().restoreAllMocks().unstubAllGlobals().unstubAllEnvs();
await finishBackgroundWork();
if (globals[Symbol.for("lanyard.pool")] && !pool().ending) void pool().end();
if (globals[Symbol.for("lanyard.refresh pool")]) void refreshPool().end();
for (const symbol of Object.getOwnPropertySymbols(globals)) {
  const name = symbol.description ?? "";
  if (name.startsWith("lanyard.") && !KEPT.includes(name)) delete globals[symbol];
}
metrics.disable();

globals[FIRST_ENVIRONMENT] ??= { ...process.env };
const first = globals[FIRST_ENVIRONMENT] as NodeJS.ProcessEnv;
for (const name of Object.keys({ ...process.env, ...first }).filter((each) => !each.startsWith("VITEST"))) {
  if (first[name] === undefined) delete process.env[name];
  else process.env[name] = first[name];
}
vi.resetModules();
