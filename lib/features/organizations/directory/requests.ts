// A directory's last requests, from which a customer can mend their set-up.

import { storableText } from "@/lib/http/json";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

/** Of those that worked, and as many of those that failed, so that a long sync pushes no error out. */
const KEPT = 25;

type Noted = { method: string; path: string; status: number; error?: string };

export async function noteRequest(tokenId: string, { method, path, status, error }: Noted): Promise<void> {
  const short = (text: string) => storableText(text.slice(0, 300));
  await db().$executeRaw`
    WITH token AS (
      UPDATE ${table("ScimToken")} SET "lastUsedAt" = now() WHERE id = ${tokenId} RETURNING "organizationId"
    ), dropped AS (
      DELETE FROM ${table("ScimRequest")} WHERE id = ANY (ARRAY(
        SELECT id FROM ${table("ScimRequest")}
        WHERE "organizationId" = (SELECT "organizationId" FROM token) AND (error IS NULL) = ${error === undefined}
        ORDER BY id DESC OFFSET ${KEPT - 1}
      ))
    )
    INSERT INTO ${table("ScimRequest")} ("organizationId", method, path, status, error)
    SELECT "organizationId", ${method}, ${short(path)}, ${status}::int, ${error === undefined ? null : short(error)} FROM token`;
}

export const listRequests = (organizationId: string) =>
  db().scimRequest.findMany({ where: { organizationId }, orderBy: { id: "desc" } });
