// Where oidc-provider keeps its state. Each of its models is read from and written to one of Lanyard's tables.

import Provider, { type Adapter, type AdapterPayload, errors } from "oidc-provider";
import { Prisma } from "#prisma-client";
import { coversUrl } from "@/lib/api/by-token";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { readSecondFactorRule } from "@/lib/sessions/second-factor-rule";
import { audit } from "@/lib/users/audit/audit";
import { dropOldestAnonymous } from "./anonymous";
import { DocumentError } from "./client-metadata";
import { isInForce, withHolders } from "./consents";
import { currentCall } from "./current-call";
import { findClient } from "./find-client";
import { mcpResource } from "./mcp/resource";
import { endpoints } from "./paths";
import { findRecord, recordHash, toSeconds } from "./records";
import { isSpent } from "./refresh-tokens";

const YEAR_SECONDS = 365 * 24 * 60 * 60;

const nothing = async () => undefined;

/** Its codes and tokens go with it. */
async function endAuthorization(id: string) {
  const found = await db().oAuthAuthorization.findUnique({
    where: { id },
    include: { consent: { include: withHolders } },
  });
  const { count } = await db().oAuthAuthorization.deleteMany({ where: { id } });
  // The token endpoint ends one only when a code or a refresh token comes again.
  if (!found?.consent?.client || count === 0 || Provider.ctx?.oidc.route !== "token") return;
  const { userId, client } = found.consent;
  const details = { name: client.name, client: client.id };
  await audit({ type: "app_token_reused", userId, actor: "system", ip: currentCall().visit.ip, details });
}

const base: Adapter = {
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  upsert: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: endAuthorization,
};

/** The server has no session of its own, so it cannot outlast Lanyard's or differ from it. */
const sessions: Adapter = {
  ...base,
  async find(jti) {
    const { signedIn } = currentCall();
    if (!signedIn) return undefined;
    return { jti, uid: signedIn.user.id, accountId: signedIn.user.id, loginTs: toSeconds(signedIn.authenticatedAt) };
  },
};

/** consents.ts writes these. */
const authorizations: Adapter = {
  ...base,
  async find(id) {
    const found = await db().oAuthAuthorization.findUnique({
      where: { id },
      include: { consent: { include: withHolders } },
    });
    if (!found || !isInForce(found.consent)) return undefined;
    if ((await readSecondFactorRule(found.consent.userId)).isLacking) return undefined;
    const scope = found.scopes.join(" ");
    return {
      jti: id,
      accountId: found.consent.userId,
      clientId: found.consent.clientId,
      exp: toSeconds(found.createdAt) + YEAR_SECONDS,
      openid: { scope },
      resources: Object.fromEntries(found.resources.map((resource) => [resource, scope])),
    };
  },
  destroy: endAuthorization,
};

const clients: Adapter = {
  ...base,
  async find(id) {
    const client = await findClient(id, currentCall().visit).catch((thrown) => {
      if (!(thrown instanceof DocumentError)) throw thrown;
      throw Object.assign(new errors.InvalidClient(thrown.message), { allow_redirect: false });
    });
    if (!client) return undefined;
    const { kind, name, metadata, secretHash } = client;
    const secret = secretHash && { client_secret: secretHash };
    return { ...(metadata as object), client_id: id, client_name: name || undefined, kind, ...secret };
  },
};

const records = (model: string): Adapter => ({
  ...base,
  async find(jti) {
    const record = await findRecord(model, jti);
    return record ? { ...JSON.parse(record.payload), jti, consumed: isSpent(record) } : undefined;
  },

  upsert: (value, payload, seconds) => saveRecord(model, value, payload, seconds),

  /** oidc-provider has only seen that it was unused a moment ago. Of simultaneous requests, this lets one through. */
  async consume(value) {
    const where = { hash: recordHash(model, value), consumedAt: null };
    const { count } = await db().oAuthRecord.updateMany({ where, data: { consumedAt: new Date() } });
    if (count === 1) return;
    // RFC 9700 §4.14.2: either of the two senders may be the thief.
    const authorizationId = (await findRecord(model, value))?.authorizationId;
    if (authorizationId) await endAuthorization(authorizationId);
    throw new errors.InvalidGrant("already used");
  },

  async destroy(value) {
    await db().oAuthRecord.deleteMany({ where: { hash: recordHash(model, value) } });
  },
});

/** oidc-provider's userinfo refuses every token that has an audience. */
const accessTokens: Adapter = {
  ...records("AccessToken"),
  async find(jti) {
    const token = await records("AccessToken").find(jti);
    if (!token || Provider.ctx?.oidc.route !== "userinfo") return token;
    const audience = String(token.aud);
    const opens = audience === mcpResource() || coversUrl(settings().AUTH_URL + endpoints.userinfo)(audience);
    return opens ? { ...token, aud: undefined } : token;
  },
};

async function isAnonymous(model: string, { grantId, iss }: AdapterPayload): Promise<boolean> {
  if (model !== "ReplayDetection") return !grantId && !currentCall().signedIn;
  // A flood must not make us forget the assertions of a client that has users.
  return (await db().oAuthClient.count({ where: { id: String(iss), allowedAt: { not: null } } })) === 0;
}

async function saveRecord(model: string, value: string, { jti: _, ...payload }: AdapterPayload, seconds = 0) {
  if (currentCall().signInUrl) return;
  const data = {
    hash: recordHash(model, value),
    payload: JSON.stringify(payload),
    authorizationId: payload.grantId,
    userCode: payload.userCode,
    anonymous: await isAnonymous(model, payload),
    ...(model === "AccessToken" && {
      scopes: payload.scope?.split(" ").filter(Boolean),
      audience: payload.aud?.toString(),
    }),
    createdAt: new Date(),
    // A client chooses when its assertion expires.
    expiresAt: new Date(Date.now() + Math.min(seconds, YEAR_SECONDS) * 1000),
  };
  try {
    await db().oAuthRecord.create({ data });
  } catch (error) {
    const code = error instanceof Prisma.PrismaClientKnownRequestError && error.code;
    if (code === "P2002" && model === "ReplayDetection") throw new errors.InvalidClientAuth("assertion already used");
    // The authorization has just ended. The client gets a token that is already revoked.
    if (code !== "P2003") throw error;
  }
  if (data.anonymous) await dropOldestAnonymous();
}

const special: Record<string, Adapter> = {
  Session: sessions,
  Grant: authorizations,
  Client: clients,
  AccessToken: accessTokens,
};

export const adapterFor = (model: string): Adapter => special[model] ?? records(model);
