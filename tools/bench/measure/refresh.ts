import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { query } from "@/lib/platform/db/query";
import { testSettings } from "@/lib/testing/settings";
import { openToken, sealToken } from "@/lib/tokens/accounts/grant";
import { personOf } from "../apps/app";
import { lanyardSettings } from "../apps/lanyard";
import type { Lab } from "../lab/lab";
import { printTable, printTarget, whole } from "../lab/report";
import { WatchedProvider } from "../lab/watched-provider";

const WORKERS = ["worker-1", "worker-2"];

/** Two workers refresh 10,000 due grants, at a provider that takes 100 ms and punishes a token's second use. */
export async function refresh(lab: Lab): Promise<undefined> {
  const provider = lab.keep(await new WatchedProvider({ refresh: "rotate-strict" }).start());
  provider.always("refresh", { delayMs: 100 });
  const settings = { ...testSettings, ...(await lanyardSettings(lab, provider)) };
  const count = lab.quick ? 200 : 10_000;
  Object.assign(process.env, testSettings, { DATABASE_URL: settings.DATABASE_URL }); // To seal and open tokens here.
  await seedGrants(settings.DATABASE_URL, provider, count);

  const started = Date.now();
  for (const name of WORKERS) lab.startWorker(name, { ...settings, AUTH_ACME_SECRET: provider.secretOf(name) });
  while (provider.requests("refresh").length < count) await pause(started);
  while ((await query(settings.DATABASE_URL, `SELECT FROM "Account" WHERE generation = 0`)).length)
    await pause(started);
  const seconds = (Date.now() - started) / 1000;

  const callers = provider.requests("refresh").map((call) => provider.callerOf(call));
  const shares = WORKERS.map((name) => callers.filter((caller) => caller === name).length);
  const rows = await query<{ id: string; refresh_token: string }>(
    settings.DATABASE_URL,
    `SELECT id, refresh_token FROM "Account"`,
  );
  const working = rows.filter((row) => provider.accepts(openToken(row, "refresh_token") ?? "")).length;
  printTable(
    ["due grants", "seconds", "calls by each worker", "refreshed twice", "working afterwards"],
    [[whole(count), seconds.toFixed(1), shares.map(whole).join(" and "), callers.length - count, whole(working)]],
  );
  assert.deepEqual([callers.length, working], [count, count], "A grant was refreshed twice, or lost.");
  printTarget("under a minute, the workers' start included", seconds < 60);
  printTarget("each worker does a quarter or more", Math.min(...shares) >= count / 4);
}

async function pause(started: number): Promise<void> {
  assert.ok(Date.now() - started < 180_000, "The grants were not refreshed within three minutes.");
  await sleep(200);
}

async function seedGrants(url: string, provider: WatchedProvider, count: number): Promise<void> {
  const grants = [];
  provider.options.kind = "oauth2"; // Spares signing ID tokens that nobody reads. Each refresh does bring one.
  for (let number = 0; number < count; number++) {
    const tokens = await provider.mintTokens(personOf(number));
    const id = randomUUID();
    const [access, refresh] = (["access_token", "refresh_token"] as const).map((column) =>
      sealToken(id, column, String(tokens[column])),
    );
    grants.push({ id, subject: String(number), access, refresh });
  }
  provider.options.kind = "oidc";
  await query(
    url,
    `WITH seed AS (SELECT * FROM json_to_recordset($1) AS seed (id text, subject text, access text, refresh text)),
       users AS (INSERT INTO "User" (id) SELECT id FROM seed)
     INSERT INTO "Account" (id, "userId", type, provider, "providerAccountId", issuer, access_token, refresh_token,
       expires_at, "keepAliveAt")
     SELECT id, id, 'oidc', 'acme', subject, $2, access, refresh, 0, now() FROM seed`,
    [JSON.stringify(grants), provider.url],
  );
  await query(url, "ANALYZE");
}
