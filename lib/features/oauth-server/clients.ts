// The clients that the owner registers.

import { randomUUID } from "node:crypto";
import { type Result, refuse } from "@/lib/http/refusal";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { audit } from "@/lib/users/audit/audit";
import { type ClientSettings, columnsFor, settingsOf } from "./client-settings";

const MOST_AGENTS = 50;

type By = { actor: string; ip?: string | null };
export type Credentials = { clientId: string; clientSecret?: string };

export async function createClient(wanted: ClientSettings, by: By): Promise<Result<Credentials>> {
  const columns = columnsFor(wanted);
  if (!columns.ok) return columns;
  const { name, metadata, skipConsent } = columns;
  const [id, clientSecret] = [randomUUID(), wanted.confidential ? randomToken() : undefined];
  const secretHash = clientSecret && hashToken(clientSecret);
  await db().$transaction(async (tx) => {
    await tx.oAuthClient.create({ data: { id, kind: "owner", name, metadata, secretHash, skipConsent } });
    const details = { name, client: id, redirectUris: metadata.redirect_uris, skipConsent };
    await audit({ type: "client_created", ...by, details }, tx);
  });
  return { ok: true, clientId: id, clientSecret };
}

/** It keeps its id, its secret, its users' consents, and the settings that `changes` does not name. */
export function updateClient(
  id: string,
  changes: Partial<Omit<ClientSettings, "confidential">>,
  by: By,
): Promise<Result> {
  return db().$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM ${table("OAuthClient")} WHERE id = ${id} FOR NO KEY UPDATE`;
    const client = await tx.oAuthClient.findUnique({ where: { id, kind: "owner" } });
    if (!client) return refuse("client_not_yours");
    const columns = columnsFor({ ...settingsOf(client), ...changes });
    if (!columns.ok) return columns;

    const { name, metadata, skipConsent } = columns;
    await tx.oAuthClient.update({ where: { id }, data: { name, metadata, skipConsent } });
    if (metadata.scope) await keepOnlyScopes(tx, id, metadata.scope.split(" "));
    // Requests that still wait for their user were checked against the old settings.
    await tx.oAuthRecord.deleteMany({ where: { authorizationId: null, payload: { contains: `"client_id":"${id}"` } } });
    const details = { name, client: id, redirectUris: metadata.redirect_uris, skipConsent };
    await audit({ type: "client_changed", ...by, details }, tx);
    return { ok: true };
  });
}

/** An access token that has another scope ends. Its refresh token then gives one without it. */
async function keepOnlyScopes(tx: Transaction, clientId: string, scopes: string[]): Promise<void> {
  const [consents, authorizations] = [table("OAuthConsent"), table("OAuthAuthorization")];
  await tx.$executeRaw`
    WITH narrowed AS (
      UPDATE ${consents} SET scopes = ARRAY(SELECT scope FROM unnest(scopes) scope WHERE scope = ANY (${scopes}::text[]))
      WHERE "clientId" = ${clientId} AND NOT scopes <@ ${scopes}::text[] RETURNING id
    ), allowed AS (
      UPDATE ${authorizations} SET scopes = ARRAY(SELECT scope FROM unnest(scopes) scope WHERE scope = ANY (${scopes}::text[]))
      WHERE "consentId" IN (SELECT id FROM narrowed) RETURNING id
    )
    DELETE FROM ${table("OAuthRecord")}
    WHERE "authorizationId" IN (SELECT id FROM allowed) AND NOT scopes <@ ${scopes}::text[]`;
}

/** The old secret stops at once. Users' tokens stay. */
export async function renewSecret(id: string, by: By): Promise<Result<Credentials>> {
  const clientSecret = randomToken();
  return db().$transaction(async (tx) => {
    const [client] = await tx.oAuthClient.updateManyAndReturn({
      where: { id, kind: "owner", secretHash: { not: null } },
      data: { secretHash: hashToken(clientSecret) },
    });
    if (!client) return refuse("client_has_no_secret");
    await audit({ type: "client_secret_renewed", ...by, details: { name: client.name, client: id } }, tx);
    return { ok: true, clientId: id, clientSecret };
  });
}

/** Of any kind. Every user's consent and tokens go with it. */
export async function removeClient(id: string, by: By): Promise<Result> {
  return db().$transaction(async (tx) => {
    const client = await tx.oAuthClient.findUnique({ where: { id } });
    const { count } = await tx.oAuthClient.deleteMany({ where: { id } });
    if (!client || count === 0) return refuse("no_such_client");
    await audit({ type: "client_removed", ...by, details: { name: client.name, client: id } }, tx);
    return { ok: true };
  });
}

/** All of the owner's, then the other apps that have the most users. */
export async function listClients() {
  const include = { _count: { select: { consents: true } } };
  const [owners, others] = await Promise.all([
    db().oAuthClient.findMany({ where: { kind: "owner" }, include, orderBy: { createdAt: "asc" } }),
    db().oAuthClient.findMany({
      where: { kind: { not: "owner" }, consents: { some: {} } },
      include,
      orderBy: { consents: { _count: "desc" } },
      take: MOST_AGENTS,
    }),
  ]);
  return [...owners, ...others].map((client) => {
    const { id, kind, createdAt, _count } = client;
    return { id, kind, ...settingsOf(client), users: _count.consents, createdAt };
  });
}
