import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { query } from "@/lib/platform/db/query";
import { lanyardSettings } from "../apps/lanyard";
import { findLost, seedGrants, until } from "../lab/grants";
import type { Lab } from "../lab/lab";
import { printTable, printTarget, whole } from "../lab/report";
import { WatchedProvider } from "../lab/watched-provider";

const WORKERS = ["worker-1", "worker-2"];
const OTHER_FOLDER = ".lanyard/beside";

/** Two workers refresh 10,000 due grants, at a provider that takes 100 ms and punishes a token's second use. */
export async function refresh(lab: Lab, beside?: string): Promise<undefined> {
  const count = lab.quick ? 1_000 : 10_000;
  const other = beside ? await refreshAll(lab, `commit ${beside}`, { count, folder: checkOut(beside) }) : undefined;
  const own = await refreshAll(lab, "this code", { count });
  const hindered = await refreshAll(lab, "with 5% more at a hanging provider", {
    count: count / 5,
    hanging: count / 100,
  });

  printTable(
    ["workers", "due grants", "seconds", "a second, once started", "calls by each worker"],
    [own, hindered, ...(other ? [other] : [])].map(({ row }) => row),
  );
  printTarget("each worker does a quarter or more", Math.min(...own.shares) >= count / 4);
  printTarget("a hanging provider leaves the others half their rate", hindered.rate >= own.rate / 2);
  if (other) printTarget(`0.85 of the rate of ${beside}`, own.rate >= 0.85 * other.rate);
}

async function refreshAll(lab: Lab, name: string, { count = 0, hanging = 0, folder = "." }) {
  const provider = lab.keep(await new WatchedProvider({ refresh: "rotate-strict" }).start());
  provider.always("refresh", { delayMs: 100 });
  const neighbour = lab.keep(await new WatchedProvider({}).start());
  neighbour.always("refresh", { hang: true });
  const settings = { ...(await lanyardSettings(lab, provider)), ...neighbour.env("neighbour") };
  const url = settings.DATABASE_URL;
  await seedGrants(url, neighbour, hanging, "neighbour");
  await seedGrants(url, provider, count);

  const started = Date.now();
  for (const name of WORKERS) lab.startWorker(name, { ...settings, AUTH_ACME_SECRET: provider.secretOf(name) }, folder);
  await until("a first call", () => provider.requests("refresh").length + neighbour.requests("refresh").length, 20);
  const firstCall = Date.now();
  await until("a call for each grant", () => provider.spentAt.size >= count);
  const unsaved = `SELECT FROM "Account" WHERE provider = 'acme' AND generation = 0`;
  await until("each answer saved", async () => (await query(url, unsaved)).length === 0);
  const [seconds, rate] = [(Date.now() - started) / 1000, (1000 * count) / (Date.now() - firstCall)];

  const callers = provider.requests("refresh").map((call) => provider.callerOf(call));
  assert.deepEqual(
    [callers.length, await findLost(url, provider)],
    [count, []],
    "A grant was refreshed twice, or lost.",
  );
  await lab.clear();
  const shares = WORKERS.map((name) => callers.filter((caller) => caller === name).length);
  return { rate, shares, row: [name, whole(count), seconds.toFixed(1), whole(rate), shares.map(whole).join(" and ")] };
}

/** That commit's files. They run with today's packages, on today's schema. */
function checkOut(commit: string): string {
  rmSync(OTHER_FOLDER, { recursive: true, force: true });
  mkdirSync(OTHER_FOLDER, { recursive: true });
  execFileSync("git", ["archive", `--output=${OTHER_FOLDER}/files.tar`, commit]);
  execFileSync("tar", ["-xf", "files.tar"], { cwd: OTHER_FOLDER });
  execFileSync(process.execPath, [resolve("node_modules/prisma/build/index.js"), "generate"], { cwd: OTHER_FOLDER });
  return OTHER_FOLDER;
}
