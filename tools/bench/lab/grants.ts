import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { GenericStandIn } from "@/lib/dev/stand-ins/generic";
import { query } from "@/lib/platform/db/query";
import { testSettings } from "@/lib/testing/settings";
import { openToken, sealToken } from "@/lib/tokens/accounts/grant";
import { personOf } from "../apps/app";
import type { WatchedProvider } from "./watched-provider";

/** Gives each of `count` new users a grant that is due. */
export async function seedGrants(
  url: string,
  provider: GenericStandIn,
  count: number,
  providerId = "acme",
): Promise<void> {
  Object.assign(process.env, testSettings, { DATABASE_URL: url }); // To seal and open tokens here.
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
     SELECT id, id, 'oidc', $3, subject, $2, access, refresh, 0, now() FROM seed`,
    [JSON.stringify(grants), provider.url, providerId],
  );
  await query(url, "ANALYZE");
}

/** The stored refresh tokens that Acme no longer takes. */
export async function findLost(url: string, acme: WatchedProvider): Promise<string[]> {
  const sql = `SELECT id, refresh_token FROM "Account" WHERE provider = 'acme'`;
  const rows = await query<{ id: string; refresh_token: string }>(url, sql);
  return rows.map((row) => openToken(row, "refresh_token") ?? "").filter((token) => !acme.accepts(token));
}

export async function until(what: string, holds: () => unknown, pauseMs = 200): Promise<void> {
  for (const started = Date.now(); !(await holds()); await sleep(pauseMs)) {
    assert.ok(Date.now() - started < 180_000, `Three minutes have passed without this: ${what}.`);
  }
}
