import assert from "node:assert/strict";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { stopProgram } from "@/lib/dev/programs";
import { query } from "@/lib/platform/db/query";
import { setReadOnly } from "@/lib/testing/database";
import { APP_FOLDER } from "../apps/build";
import { lanyardSettings } from "../apps/lanyard";
import { findLost, seedGrants, until } from "../lab/grants";
import type { Lab } from "../lab/lab";
import { printTable, printTarget } from "../lab/report";
import { WatchedProvider } from "../lab/watched-provider";
import { dice } from "./dice";

export const GRACE_SECONDS = 30;
/** A worker is busy once it has made this many calls. It is killed up to 200 ms later. */
const BUSY_CALLS = 50;

const COLUMNS = ["grace, s", "answer, ms", "kills", "interrupted", "slowest retry, s", "lost for each kill", "mean"];

export async function killWithGrace(lab: Lab, kills: number, seed: number): Promise<void> {
  const { row, mean } = await killAll(lab, seed, { kills, grace: GRACE_SECONDS, delayMs: 100 });
  printTable(COLUMNS, [row]);
  assert.equal(mean, 0, "A grant was lost although its provider has grace.");
}

export async function killWithoutGrace(lab: Lab, kills: number, seed: number): Promise<void> {
  for (const delayMs of [0, 100]) {
    const { row, mean } = await killAll(lab, seed, { kills, grace: 0, delayMs });
    printTable(COLUMNS, [row]);
    printTarget("5 or fewer lost for each kill", mean <= 5);
  }
}

async function startSite(lab: Lab, refreshGraceSeconds: number, grants: number) {
  const acme = lab.keep(await new WatchedProvider({ refresh: "rotate-strict", refreshGraceSeconds }).start());
  const settings = await lanyardSettings(lab, acme);
  const url = settings.DATABASE_URL;
  await seedGrants(url, acme, grants);
  await lab.startServer("app", APP_FOLDER, settings);
  const underWay = `SELECT FROM "Account" WHERE "leaseUntil" IS NOT NULL`;
  return {
    acme,
    url,
    startWorker: (name: string) => lab.startWorker("worker", { ...settings, AUTH_ACME_SECRET: acme.secretOf(name) }),
    settle: () => until("no refresh under way", async () => (await query(url, underWay)).length === 0),
  };
}

/** Kills one busy worker after another, while an app process that gets no request lives on. */
async function killAll(
  lab: Lab,
  seed: number,
  { kills, grace, delayMs }: Record<"kills" | "grace" | "delayMs", number>,
) {
  const { acme, url, startWorker, settle } = await startSite(lab, grace, (kills + 2) * 3 * BUSY_CALLS);
  acme.always("refresh", { delayMs });
  const pick = dice(seed);
  const names = Array.from({ length: kills }, (_, index) => `worker-${index}`);
  for (const name of names) {
    const [worker, before] = [startWorker(name), acme.spentAt.size];
    await until("a busy worker", () => acme.spentAt.size >= before + BUSY_CALLS, 10);
    await sleep(pick([0, 25, 50, 75, 100, 125, 150, 175, 200]));
    worker.kill("SIGKILL");
    await once(worker, "exit");
  }
  await settle();

  const calls = acme.requests("refresh");
  const spenders = (await findLost(url, acme)).map((token) => {
    const spending = calls.find((call) => call.form.refresh_token === token);
    return spending && acme.callerOf(spending);
  });
  const lost = names.map((name) => spenders.filter((spender) => spender === name).length);
  const waits = [...acme.repeatedAt].map(([token, at]) => (at - Number(acme.spentAt.get(token))) / 1000);
  const mean = spenders.length / kills;
  await lab.clear();
  const each = mean > 0 ? lost.join(" ") : 0;
  return {
    mean,
    row: [grace, delayMs, kills, waits.length, Math.max(0, ...waits).toFixed(1), each, mean.toFixed(1)],
  };
}

/** Without grace, answers take 19 s. The database is read-only as they arrive, and for longer than a lease. */
export async function answerLate(lab: Lab): Promise<void> {
  const grants = 8;
  const { acme, url, startWorker, settle } = await startSite(lab, 0, grants);
  acme.always("refresh", { when: "after", delayMs: 19_000 });
  startWorker("worker");
  await until("a call for each grant", () => acme.spentAt.size === grants);
  await sleep(14_000);
  await setReadOnly(url, true);
  await sleep(13_000);
  await setReadOnly(url, false);
  await settle();
  assert.deepEqual([acme.repeatedAt.size, await findLost(url, acme)], [0, []], "A late answer was repeated, or lost.");
  printTarget(`none of ${grants} grants lost to answers of 19 s and a read-only spell of 13 s`, true);
  await lab.clear();
}

/** With grace, a worker's first answers are lost. While it is busy with the next, the database is read-only for 3 s. */
export async function loseAnswers(lab: Lab): Promise<void> {
  const grants = 300;
  const { acme, url, startWorker, settle } = await startSite(lab, GRACE_SECONDS, grants);
  acme.next("refresh", { when: "after", delayMs: 100, drop: true }, BUSY_CALLS);
  acme.always("refresh", { delayMs: 100 });
  const worker = startWorker("worker");
  await until("a busy worker", () => acme.spentAt.size >= 2 * BUSY_CALLS, 10);
  await setReadOnly(url, true);
  await sleep(3_000);
  await setReadOnly(url, false);
  await stopProgram(worker);
  await settle();
  assert.ok(acme.repeatedAt.size > 0, "No refresh was tried again.");
  assert.deepEqual(await findLost(url, acme), [], "A grant was lost with its answer.");
  printTarget(`no grant lost to lost answers for ${acme.repeatedAt.size} grants and a read-only spell of 3 s`, true);
  await lab.clear();
}
