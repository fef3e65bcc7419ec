// The clients that the owner registers.

import { randomUUID } from "node:crypto";
import { type Result, refuse } from "@/lib/http/refusal";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { audit } from "@/lib/users/audit/audit";
import {
  DEVICE_GRANT,
  isRedirectUri,
  MAX_NAME_LENGTH,
  MAX_REDIRECT_URIS,
  plainName,
  type StoredMetadata,
} from "./client-metadata";
import { serverScopes } from "./scopes";

const MOST_AGENTS = 50;

export type NewClient = {
  name: string;
  redirectUris?: string[];
  /** Whether it runs on a server, and so can keep a secret. */
  confidential?: boolean;
  device?: boolean;
  skipConsent?: boolean;
  /** All that it may ask for. With none, it may ask for any. */
  scopes?: string[];
};

type By = { actor: string; ip?: string | null };
export type Credentials = { clientId: string; clientSecret?: string };

function checkClient(name: string, { redirectUris = [], confidential, device, scopes = [] }: NewClient): Result {
  if (!name || name.length > MAX_NAME_LENGTH) return refuse("client_name", { field: "name" });
  // An API that only introspects tokens needs neither flow.
  if (redirectUris.length === 0 && !device && !confidential)
    return refuse("client_needs_redirect", { field: "redirectUris" });
  if (redirectUris.length > MAX_REDIRECT_URIS || !redirectUris.every(isRedirectUri)) {
    return refuse("client_redirect", { field: "redirectUris" });
  }
  if (!scopes.every((scope) => serverScopes().includes(scope))) return refuse("client_scope", { field: "scopes" });
  return { ok: true };
}

export async function createClient(wanted: NewClient, by: By): Promise<Result<Credentials>> {
  const name = plainName(wanted.name);
  const check = checkClient(name, wanted);
  if (!check.ok) return check;

  const { redirectUris = [], confidential, device, skipConsent = false, scopes = [] } = wanted;
  const hasCodeFlow = redirectUris.length > 0;
  // A server on localhost is no native app, and keeps to its port.
  const isWeb = redirectUris.every((uri) => (confidential ? /^https?:/i : /^https:/i).test(uri));
  const flows = [...(hasCodeFlow ? ["authorization_code"] : []), ...(device ? [DEVICE_GRANT] : [])];
  const metadata = {
    redirect_uris: redirectUris,
    application_type: isWeb ? "web" : "native",
    grant_types: flows.length > 0 ? [...flows, "refresh_token"] : [],
    response_types: hasCodeFlow ? ["code"] : [],
    token_endpoint_auth_method: confidential ? "client_secret_basic" : "none",
    ...(scopes.length > 0 && { scope: [...new Set(["openid", "offline_access", ...scopes])].join(" ") }),
  };
  const [id, clientSecret] = [randomUUID(), confidential ? randomToken() : undefined];
  const secretHash = clientSecret && hashToken(clientSecret);
  await db().$transaction(async (tx) => {
    await tx.oAuthClient.create({ data: { id, kind: "owner", name, metadata, secretHash, skipConsent } });
    await audit({ type: "client_created", ...by, details: { name, client: id, redirectUris, skipConsent } }, tx);
  });
  return { ok: true, clientId: id, clientSecret };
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
  return [...owners, ...others].map(({ id, kind, name, metadata, secretHash, skipConsent, createdAt, _count }) => ({
    id,
    kind,
    name,
    redirectUris: (metadata as StoredMetadata).redirect_uris,
    confidential: secretHash !== null,
    skipConsent,
    users: _count.consents,
    createdAt,
  }));
}
