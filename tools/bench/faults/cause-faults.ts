import { setTimeout as sleep } from "node:timers/promises";
import type { Script } from "@/lib/dev/stand-ins/server";
import { query } from "@/lib/platform/db/query";
import { setReadOnly } from "@/lib/testing/database";
import { dice } from "./dice";
import type { Site } from "./site";

const PAUSE_MS = 2_500;
const OUTAGE_MS = 1_500;

/** Each fault ends with everything mended. */
type Faults = Record<string, () => Promise<unknown>>;

/** Causes faults until `stop`: one at a time on our side, and beside it one at a time outside. Gives their counts. */
export async function causeFaults(site: Site, seed: number, stop: AbortSignal): Promise<Record<string, number>> {
  const lanes = [ourFaults(site), outsideFaults(site)];
  const counts = Object.fromEntries(lanes.flatMap(Object.keys).map((name) => [name, 0]));

  async function cause(faults: Faults, lane: number) {
    const pick = dice(seed + lane);
    // Each comes up once before any comes again.
    for (let left: string[] = []; !stop.aborted; await sleep(PAUSE_MS)) {
      if (left.length === 0) left = Object.keys(faults);
      const name = pick(left);
      left = left.filter((other) => other !== name);
      counts[name] = (counts[name] ?? 0) + 1;
      await faults[name]?.();
    }
  }

  await Promise.all([...lanes.map(cause), keepWorkerBusy(site, stop)]);
  return counts;
}

function ourFaults(site: Site): Faults {
  const { cluster } = site.lab;
  const restart = (mode: "fast" | "immediate") => async () => {
    await cluster.halt(mode);
    await sleep(OUTAGE_MS);
    await cluster.start();
  };
  return {
    "the first app process is killed": () => site.replace("app-1"),
    "the second app process is killed": () => site.replace("app-2"),
    "the worker is killed": () => site.replace("worker"),
    "PostgreSQL restarts": restart("fast"),
    "PostgreSQL crashes": restart("immediate"),
    "PostgreSQL is read-only": async () => {
      await setReadOnly(site.settings.DATABASE_URL, true);
      await sleep(2 * OUTAGE_MS);
      await setReadOnly(site.settings.DATABASE_URL, false);
    },
    "an app process is stopped while callers keep their connections alive": () => site.restart("app-2"),
  };
}

function outsideFaults({ services: { acme, beta, relay, receiver } }: Site): Faults {
  const providers = (script: Script) => async () => {
    const endpoints = ["token", "refresh", "userinfo", "jwks", "discovery"];
    const mends = [acme, beta].flatMap((provider) => endpoints.map((endpoint) => provider.always(endpoint, script)));
    await sleep(OUTAGE_MS);
    for (const mend of mends) mend();
  };
  const mail = (mode: typeof relay.mode) => async () => {
    relay.mode = mode;
    await sleep(OUTAGE_MS);
    relay.mode = "pass";
  };
  return {
    "the providers hang": providers({ hang: true }),
    "the providers answer 503": providers({ status: 503 }),
    "the providers drop connections": providers({ drop: true }),
    "the providers answer a second late": providers({ when: "after", delayMs: 1_000 }),
    // Without grace, nothing can save such a grant.
    ...(acme.options.refreshGraceSeconds && {
      "the providers' answers are lost": providers({ when: "after", drop: true }),
    }),
    "mail hangs": mail("hang"),
    "mail is refused": mail("refuse"),
    "events are refused": async () => {
      receiver.refuses = true;
      await sleep(OUTAGE_MS);
      receiver.refuses = false;
    },
  };
}

/** No grant would lie idle for a week here. So this makes some due, and lets the schedule fire again. */
async function keepWorkerBusy({ settings }: Site, stop: AbortSignal): Promise<void> {
  for (; !stop.aborted; await sleep(2_000)) {
    const statements = `
      UPDATE "Account" SET "keepAliveAt" = now()
      WHERE id IN (SELECT id FROM "Account" WHERE provider = 'acme' ORDER BY random() LIMIT 50 FOR UPDATE SKIP LOCKED);
      DELETE FROM "JobSchedule"`;
    await query(settings.DATABASE_URL, statements).catch(() => {}); // The database may be down.
  }
}
