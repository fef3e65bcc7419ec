import { randomUUID } from "node:crypto";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { seal, unseal } from "@/lib/platform/crypto/seal";
import { db } from "@/lib/platform/db/client";
import { insertPrepared, queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { loadSession } from "@/lib/sessions/read";
import { type Attempt, type Intent, type Pause, type Trial, waysOf } from "./attempt";
import { destinationOf } from "./destination";

const PAUSE_MINUTES = 30;
/** Auth.js's PKCE cookie lasts no longer. */
const AUTHORIZATION_MINUTES = 15;
/** The cookie outlasts its attempts, so that a visitor who comes back late can be told which one has expired. */
const BROWSER_SECONDS = 24 * 60 * 60;

/** An attempt whose visitor is at the provider. */
export type PendingAuthorization = Pick<Attempt, "returnTo" | "persistent"> & {
  intent: Intent | Trial;
  provider: string;
  /** Auth.js's cookies. Their names are fixed, so in the browser two tabs would break each other. */
  cookies: string;
  nonce?: string;
  asked: string[];
  /** This request only begins the provider's own session. The real one follows, with these parameters. */
  again?: Record<string, string>;
  /** The tokens are for that feature's `receiveGrant`, and not for the user. */
  forFeature?: { name: string; data: Record<string, string> };
};

const placeOf = (id: string) => ({ table: "Attempt", column: "data", id });

function newRow(visit: Visit, id: string, data: Attempt | PendingAuthorization, minutes: number) {
  const browser = visit.cookie("browser") ?? randomToken();
  visit.setCookie("browser", browser, BROWSER_SECONDS);
  return {
    id,
    browserHash: hashToken(browser),
    data: seal(JSON.stringify(data), placeOf(id)),
    expiresAt: new Date(Date.now() + minutes * 60_000),
  };
}

const browserHashOf = (visit: Visit) => hashToken(visit.cookie("browser") ?? "");

export async function saveAuthorization(visit: Visit, state: string, pending: PendingAuthorization): Promise<void> {
  const row = newRow(visit, randomUUID(), pending, AUTHORIZATION_MINUTES);
  await insertPrepared("Attempt", { ...row, stateHash: hashToken(state) });
}

/** When the attempt with this `state` ends, whichever browser has it. */
export async function authorizationExpiry(state: string): Promise<Date | undefined> {
  const where = { stateHash: hashToken(state), expiresAt: { gt: new Date() } };
  return (await db().attempt.findFirst({ where, select: { expiresAt: true } }))?.expiresAt;
}

/** A `state` works once, and only in the browser that it was made for. */
export async function takeAuthorization(
  visit: Visit,
  state: string,
): Promise<(PendingAuthorization & { isLate: boolean }) | null> {
  const [row] = await queryPrepared<{ id: string; data: string; isLate: boolean }>(
    `DELETE FROM ${table("Attempt")} WHERE "stateHash" = $1 AND "browserHash" = $2
     RETURNING id, data, "expiresAt" <= now() AS "isLate"`,
    [hashToken(state), browserHashOf(visit)],
  );
  return row ? { ...JSON.parse(unseal(row.data, placeOf(row.id))), isLate: row.isLate } : null;
}

export async function savePause(visit: Visit, attempt: Attempt, pause: Pause): Promise<void> {
  const userId = "userId" in pause ? pause.userId : null;
  const ways = userId ? waysOf(attempt, userId, "accountId" in pause ? pause.accountId : undefined) : [];
  const row = { ...newRow(visit, attempt.id, { ...attempt, pause }, PAUSE_MINUTES), userId, ways };
  // One that has paused before is only updated, so that an attempt that was ended meanwhile stays ended.
  if (attempt.pause) await db().attempt.updateMany({ where: { id: row.id }, data: { data: row.data, userId, ways } });
  else await db().attempt.createMany({ data: row });
}

/** This browser's paused attempt. */
export async function findAttempt(visit: Visit, id: string | undefined): Promise<Attempt | null> {
  if (!id || !/^[\w-]+$/.test(id)) return null;
  const row = await db().attempt.findFirst({
    where: { id, browserHash: browserHashOf(visit), stateHash: null, expiresAt: { gt: new Date() } },
  });
  return row && JSON.parse(unseal(row.data, placeOf(id)));
}

/** False if it had paused, and something else has ended it since. */
export async function endAttempt({ id, pause }: Attempt): Promise<boolean> {
  return !pause || (await db().attempt.deleteMany({ where: { id } })).count > 0;
}

/** It carries `returnTo`, which then outlasts the attempt. */
export function pauseUrl({ id, pause, returnTo }: Pick<Attempt, "id" | "pause"> & { returnTo?: string }): string {
  return withReturnTo(withQuery(lanyardPath(`/sign-in/${pause?.page ?? "welcome"}`), { attempt: id }), returnTo);
}

/** Where to go when an attempt is gone. Someone who is signed in has only gone back a page, and is shown no error. */
export async function goneUrl(visit: Visit, returnTo?: string): Promise<string> {
  return (await loadSession(visit)) ? destinationOf(visit, returnTo) : expiredUrl(returnTo);
}

/** `page` is where the visitor starts again. */
export function expiredUrl(returnTo?: string, page = lanyardPath("/sign-in")): string {
  return refusalUrl(
    withReturnTo(page, returnTo),
    refuse("expired", { cause: "The attempt is unknown, spent, expired or another browser's." }),
  );
}
