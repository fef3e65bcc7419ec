import { defineJob } from "@/lib/jobs/queue/job";
import { deleteRows } from "@/lib/jobs/sweep";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { MOST_UNUSED_CLIENTS } from "./anonymous";
import { graceStart } from "./refresh-tokens";

const has = (child: string, column: string, parent: string) =>
  `EXISTS (SELECT FROM ${table(child)} child WHERE child."${column}" = ${table(parent)}.id)`;

/** After a day, only the newest unused clients stay, which leaves room for others. */
const crowdedOut = () => `
  SELECT id FROM (
    SELECT id, "createdAt" FROM ${table("OAuthClient")} WHERE kind <> 'owner' AND "allowedAt" IS NULL
    ORDER BY "createdAt" DESC OFFSET ${MOST_UNUSED_CLIENTS / 2}
  ) unused WHERE "createdAt" < now() - interval '1 day'`;

/** Whatever reads these rows checks their time itself, so a late sweep costs only space. */
const spentRows = () => ({
  // For an hour more, a device that polls is told that its code has expired.
  OAuthRecord: `"expiresAt" < now() - interval '1 hour'`,
  OAuthAuthorization: `"createdAt" < now() - interval '1 hour'
    AND NOT ${has("OAuthRecord", "authorizationId", "OAuthAuthorization")}`,
  // An app keeps its id, and may come back with it long after its user gave up or revoked it.
  OAuthClient: `kind <> 'owner' AND NOT ${has("OAuthConsent", "clientId", "OAuthClient")}
    AND (coalesce("allowedAt", "freshUntil", "createdAt") < now() - interval '90 days' OR id IN (${crowdedOut()}))`,
});

export const sweepOAuth = defineJob({
  name: "sweep-oauth",
  cron: "23 * * * *",
  async run({ signal }) {
    for (const [name, isSpent] of Object.entries(spentRows())) await deleteRows(name, isSpent, signal);
    const where = { successor: { not: null }, consumedAt: { lt: graceStart() } };
    await db().oAuthRecord.updateMany({ where, data: { successor: null } });
  },
});
