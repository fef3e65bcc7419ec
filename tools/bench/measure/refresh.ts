import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { stopProgram } from "@/lib/dev/programs";
import { query } from "@/lib/platform/db/query";
import { lanyardSettings } from "../apps/lanyard";
import { findLost, seedGrants, until } from "../lab/grants";
import type { Lab } from "../lab/lab";
import { processorMs } from "../lab/load";
import { printTable, printTarget, whole } from "../lab/report";
import { WatchedProvider } from "../lab/watched-provider";

const WORKERS = ["worker-1", "worker-2"];

/**
 * Two workers refresh the due grants, at a provider that takes 100 ms and punishes a token's second use. `beside` is
 * the folder of another version, with its packages installed. The two take turns.
 */
export async function refresh(lab: Lab, { beside, grants }: { beside?: string; grants: number }): Promise<undefined> {
  const [count, rounds] = lab.quick ? [1_000, 1] : [grants, 2];
  const sites = [];
  for (const folder of beside ? [".", beside] : ["."]) sites.push(await prepare(lab, folder, count));
  for (let round = 1; round <= rounds; round++) {
    for (const site of round % 2 ? sites : sites.toReversed()) await site.refreshUpTo((count * round) / rounds);
  }

  const results = await Promise.all(sites.map((site) => site.examine()));
  printTable(
    ["version", "a second", "in each round", "workers, ms", "PostgreSQL, ms", "calls by each worker"],
    results.map(({ row }) => row),
  );
  const [own, other] = results;
  printTarget("each worker does a quarter or more", Boolean(own?.shares.every((share) => share >= count / 4)));
  if (own && other)
    printTarget(`0.85 of its rate (${(own.rate / other.rate).toFixed(2)})`, own.rate >= 0.85 * other.rate);
}

async function prepare(lab: Lab, folder: string, count: number) {
  const provider = lab.keep(await new WatchedProvider({ refresh: "rotate-strict" }).start());
  provider.always("refresh", { delayMs: 100 });
  const settings = await lanyardSettings(lab, provider);
  if (folder !== ".") {
    settings.DATABASE_URL = await lab.cluster.createDatabase();
    const env = { ...process.env, ...settings, NODE_ENV: "production" as const };
    execFileSync("npm", ["run", "migrate"], { cwd: folder, env, stdio: "pipe" });
  }
  const url = settings.DATABASE_URL;
  await seedGrants(url, provider, count);
  const rounds: Record<"done" | "ms" | "workers" | "database", number>[] = [];

  /** The clocks run from the first call, so that the workers' start is left out. */
  async function refreshUpTo(total: number) {
    const workers = WORKERS.map((name) =>
      lab.startWorker(name, { ...settings, AUTH_ACME_SECRET: provider.secretOf(name) }, folder),
    );
    const read = () => ({
      done: provider.spentAt.size,
      ms: Date.now(),
      workers: workers.reduce((sum, { pid }) => sum + processorMs(pid), 0),
      database: processorMs(lab.cluster.pid(), { withChildren: true }),
    });
    const { done } = read();
    await until("a first call", () => provider.spentAt.size > done, 20);
    const before = read();
    await until("the round's last call", () => provider.spentAt.size >= total, 20);
    const after = read();
    const spent = (part: keyof typeof before) => after[part] - before[part];
    rounds.push({ done: spent("done"), ms: spent("ms"), workers: spent("workers"), database: spent("database") });
    await Promise.all(workers.map(stopProgram));
  }

  async function examine() {
    const callers = provider.requests("refresh").map((call) => provider.callerOf(call));
    const unsaved = await query(url, `SELECT id FROM "Account" WHERE generation = 0`);
    assert.deepEqual(
      [callers.length, unsaved, await findLost(url, provider)],
      [count, [], []],
      "A grant was refreshed twice, or lost.",
    );
    const each = (part: "ms" | "workers" | "database") =>
      rounds.reduce((sum, round) => sum + round[part], 0) / rounds.reduce((sum, { done }) => sum + done, 0);
    const rate = 1000 / each("ms");
    const rates = rounds.map(({ done, ms }) => whole((1000 * done) / ms)).join(", ");
    const shares = WORKERS.map((name) => callers.filter((caller) => caller === name).length);
    const cells = [each("workers").toFixed(1), each("database").toFixed(1), shares.map(whole).join(" and ")];
    return { rate, shares, row: [folder === "." ? "this one" : folder, whole(rate), rates, ...cells] };
  }

  return { refreshUpTo, examine };
}
