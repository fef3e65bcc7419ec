import { defineJob } from "@/lib/jobs/queue/job";
import { deleteRows } from "@/lib/jobs/sweep";
import { table } from "@/lib/platform/db/table";

const has = (child: string, column: string, parent: string) =>
  `EXISTS (SELECT FROM ${table(child)} child WHERE child."${column}" = ${table(parent)}.id)`;

/** Whatever reads these rows checks their time itself, so a late sweep costs only space. */
const spentRows = () => ({
  // For an hour more, a device that polls is told that its code has expired.
  OAuthRecord: `"expiresAt" < now() - interval '1 hour'`,
  OAuthAuthorization: `"createdAt" < now() - interval '1 hour'
    AND NOT ${has("OAuthRecord", "authorizationId", "OAuthAuthorization")}`,
  // An app keeps its id, so one that has had a user may come back for a while after that user has revoked it.
  OAuthClient: `kind <> 'owner' AND NOT ${has("OAuthConsent", "clientId", "OAuthClient")}
    AND coalesce("allowedAt" + interval '90 days', "freshUntil" + interval '1 day', "createdAt" + interval '1 day') < now()`,
});

export const sweepOAuth = defineJob({
  name: "sweep-oauth",
  cron: "23 * * * *",
  async run({ signal }) {
    for (const [name, isSpent] of Object.entries(spentRows())) await deleteRows(name, isSpent, signal);
  },
});
