import pg from "pg";
import type { Visit } from "@/lib/http/visit";
import { handlersOf } from "@/lib/jobs/events/handlers";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { readsGrant } from "@/lib/providers/oauth/claim-rules";
import { findProvider } from "@/lib/providers/registry";
import { pictureIn } from "@/lib/tokens/accounts/picture";
import { grantColumns } from "@/lib/tokens/save-grant";
import { reportEvent } from "@/lib/users/audit/audit";
import type { Attempt } from "./attempt";
import type { Recorded } from "./record";
import { identityColumns } from "./record-account";
import type { Who } from "./stage";

/**
 * Most sign-ins bring new tokens, and the same claims as before. One statement stores those tokens with the audit event.
 * If there is more to record, this writes nothing and returns nothing.
 */
export async function recordUnchanged(attempt: Attempt, who: Who, { ip }: Visit): Promise<Recorded | undefined> {
  const { intent, proof } = attempt;
  if (intent.kind !== "sign-in" || proof.kind !== "provider" || !proof.grant || who.kind !== "account") return;
  const { user, account } = who;
  // This finds no provider that a feature supplies, and such a feature records more.
  const provider = findProvider(account.provider);
  if (!provider || (await handlersOf("signedIn")).length > 0) return;
  // A claim from the grant notes when it was read, so it changes each time.
  if (readsGrant(provider.claims)) return;
  if (pictureIn(account, proof.identity.claims) !== account.picture) return;

  const identity = identityColumns(proof.identity, true);
  const grant = grantColumns(provider, account, proof.grant);
  const data = { ...identity, ...grant, ...("generation" in grant && { generation: account.generation + 1 }) };
  const columns = Object.keys(data).map(pg.escapeIdentifier);
  const stored = proof.identity.claims.filter(({ mode }) => mode !== "session");
  const said = Object.fromEntries(stored.map(({ name, value, mode, source }) => [name, [value, mode, source, null]]));

  // The account's lock keeps its user from being deleted, so a deletion comes later and anonymizes this event.
  const written = await queryPrepared(
    `WITH updated AS (
       UPDATE ${table("Account")} a SET (${columns}) = (SELECT ${columns} FROM jsonb_populate_record(a, $3))
       WHERE id = $1 AND xmin = $2 AND $4 = (
         SELECT coalesce(jsonb_object_agg(name, jsonb_build_array(value, mode, source, "readAt")), '{}')
         FROM ${table("AccountClaim")} WHERE "accountId" = $1
       )
       RETURNING "userId", provider
     )
     INSERT INTO ${table("AuditEvent")} (type, "userId", actor, method, ip, at)
     SELECT 'signed_in', "userId", "userId", provider, $5, $6 FROM updated RETURNING id`,
    [account.id, who.version, data, said, ip, new Date()],
  );
  if (written.length === 0) return;
  reportEvent({ type: "signed_in", userId: user.id, method: provider.id, ip, actor: user.id });
  return { kind: "done", who, user, account: { ...account, ...identity } };
}
