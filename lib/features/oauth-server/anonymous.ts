// Anybody can register and start a request, so what is stored for them is bounded.

import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

export const MOST_UNUSED_CLIENTS = 1_000;
export const MOST_ANONYMOUS_RECORDS = 2_000;

/** Without room, a new client works all the same. It is stored once a user allows it. */
export async function hasRoomForClient(): Promise<boolean> {
  return (await db().oAuthClient.count({ where: { allowedAt: null, kind: { not: "owner" } } })) < MOST_UNUSED_CLIENTS;
}

export async function dropOldestAnonymous(): Promise<void> {
  await db().$executeRaw`
    DELETE FROM ${table("OAuthRecord")} WHERE hash IN (
      SELECT hash FROM ${table("OAuthRecord")} WHERE anonymous AND "createdAt" <= (
        SELECT "createdAt" FROM ${table("OAuthRecord")} WHERE anonymous
        ORDER BY "createdAt" DESC OFFSET ${MOST_ANONYMOUS_RECORDS} LIMIT 1
      ) FOR UPDATE SKIP LOCKED
    )`;
}
