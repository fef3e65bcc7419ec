import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import type { Call, Json } from "@/lib/dev/stand-ins/server";
import { query } from "@/lib/platform/db/query";
import type { Crowd } from "./crowd";
import { examineEvents } from "./examine-events";
import { type Site, TOKEN_SECONDS } from "./site";

/** A lease that a killed process held lapses within this, and so does the pause after a failed refresh. */
const PATIENCE_MS = 90_000;
/** From a refresh at the provider to our write: the latest answer takes a second, and the write is given another. */
const WRITE_MS = 2_000;

/** Checks, with all faults over, what must have survived them. */
export async function examine(site: Site, crowd: Crowd) {
  const sql = <Row extends object>(text: string) => query<Row & Json>(site.settings.DATABASE_URL, text);
  const limit = pLimit(16);
  await sleep(TOKEN_SECONDS * 1000); // Now every grant has to prove its refresh token.

  const grants = await sql<{ userId: string; sub: string }>(
    `SELECT "userId", "providerAccountId" AS sub FROM "Account" WHERE provider = 'acme'`,
  );
  const deadline = Date.now() + PATIENCE_MS;
  const working = await limit.map(grants, async ({ userId, sub }) => {
    for (; Date.now() < deadline; await sleep(500)) {
      const { accessToken, error } = await site.requestToken(userId);
      if (accessToken) crowd.checkToken({ sub }, accessToken);
      if (error !== "provider_unavailable") return site.services.acme.accepts(accessToken ?? "");
    }
    return false;
  });
  await limit.map(crowd.signedIn, (visitor) => crowd.checkSession(visitor));
  await limit.map(crowd.signedOut, (visitor) => crowd.checkSignedOut(visitor));

  // A later sign-in mends a lost grant, so the provider's log is asked as well.
  const reuses = findReuses(site);
  const excused = new Set(reuses.filter(({ wasKilled }) => wasKilled).map(({ sub }) => sub));
  const lost = [
    ...reuses
      .filter(({ wasKilled }) => !wasKilled)
      .map(({ sub, by }) => `${by} lost the new tokens of subject ${sub}.`),
    ...grants.filter(({ sub }, index) => !working[index] && !excused.has(sub)).map(({ sub }) => `${sub} has no token.`),
  ];

  const users = await sql<{ id: string; isWhole: boolean; providers: string[] }>(usersStatement);
  const hasBeta = new Set(users.filter(({ providers }) => providers.includes("beta")).map(({ id }) => id));
  const unlinked = [...crowd.linked].filter(({ userId }) => !hasBeta.has(userId));
  const delivered = await examineEvents(site);
  return {
    checked: {
      "users checked": users.length,
      "sessions checked": crowd.signedIn.length + crowd.signedOut.length,
      "grants checked": grants.length,
      refreshes: site.services.acme.requests("refresh").filter(isAnswered).length,
      ...delivered.checked,
    },
    broken: {
      "half-made users": users.filter(({ isWhole }) => !isWhole).map(({ id }) => `User ${id} is half-made.`),
      "signed out against their will": crowd.wrong.signedOut,
      "given another's session or token": crowd.wrong.someoneElse,
      "still signed in after signing out": crowd.wrong.revived,
      "confirmed links that are gone": unlinked.map(({ person }) => `${person.email} has lost a link.`),
      "processes that crashed": site.crashed().map((name) => `${name} has crashed.`),
      "processes that outlasted SIGTERM": site.lingered.map((name) => `${name} did not stop.`),
      "grants lost otherwise": lost,
      ...delivered.broken,
    },
    excused: reuses.filter(({ wasKilled }) => wasKilled).length,
  };
}

// A whole user has an address, a role, one sign-up event and an account, and each account is theirs and complete.
const usersStatement = `
  SELECT u.id, array_remove(array_agg(a.provider), NULL) AS providers,
    coalesce(
      u.name IS NOT NULL AND u.roles = '{Visitor}'
      AND (SELECT count(*) FROM "AuditEvent" WHERE "userId" = u.id AND type = 'signed_up') = 1
      AND bool_and(
        a.access_token IS NOT NULL AND a.refresh_token IS NOT NULL
        AND u.email IS NOT DISTINCT FROM 'user' || a."providerAccountId" || '@example.com'
        AND (SELECT count(*) FROM "AccountClaim" WHERE "accountId" = a.id) = CASE a.provider WHEN 'acme' THEN 9 ELSE 7 END
      ), false
    ) AS "isWhole"
  FROM "User" u LEFT JOIN "Account" a ON a."userId" = u.id GROUP BY u.id`;

const isAnswered = (call: Call) => call.answer?.status === 200;

/** Each refresh token that came back after it was spent, and whether its spender was killed before it could write. */
function findReuses({ services: { acme }, killedAt }: Site) {
  const calls = acme.requests("refresh");
  const refused = new Set(calls.filter((call) => call.answer?.status === 400).map((call) => call.form.refresh_token));
  return calls
    .filter((call) => isAnswered(call) && refused.has(call.form.refresh_token))
    .map((call) => {
      const by = acme.callerOf(call) ?? "";
      const writtenBy = (acme.spentAt.get(call.form.refresh_token) ?? 0) + WRITE_MS;
      // With grace, another process must make up for a kill.
      const wasKilled = !acme.options.refreshGraceSeconds && (killedAt.get(by) ?? Infinity) < writtenBy;
      return { by, wasKilled, sub: acme.grants.find(call.form.refresh_token)?.grant.sub };
    });
}
