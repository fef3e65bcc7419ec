import type { Visit } from "@/lib/http/visit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { SignedIn } from "@/lib/sessions/load";
import { audit } from "@/lib/users/audit/audit";
import type { Client } from "./client-metadata";
import { acceptedKinds } from "./options";

/** What a client asks for. A device has no redirect URI. `declined` are the scopes that the user has unticked. */
export type Asked = {
  client: Client;
  scopes: string[];
  resources: string[];
  redirectUri?: string;
  declined?: string[];
};

export const withHolders = { client: true, user: { select: { lockedUntil: true, accessRevokedAt: true } } } as const;

type Held = {
  createdAt: Date;
  /** Prisma reads each with a statement of its own, and gives null for one that was deleted in between. */
  client: { kind: string } | null;
  user: { lockedUntil: Date | null; accessRevokedAt: Date | null } | null;
};

/** A consent's row outlasts a lock or a reset that came while the feature was off. */
export function isInForce(consent: Held | null): boolean {
  if (!consent?.client || !consent.user) return false;
  const { createdAt, client } = consent;
  const { lockedUntil, accessRevokedAt } = consent.user;
  if (lockedUntil && lockedUntil > new Date()) return false;
  return (!accessRevokedAt || accessRevokedAt < createdAt) && acceptedKinds().some((kind) => kind === client.kind);
}

/** Each scope is allowed for one resource and one redirect URI, so that two answers never add up to a third. */
function approvalsOf(asked: Asked): string[] {
  const { scopes, resources, redirectUri } = asked;
  // A native client's port changes from one request to the next.
  const place = mayRemember(asked) ? redirectUri : "native";
  const targets = resources.length > 0 ? resources : ["app"];
  return targets.flatMap((target) => scopes.map((scope) => `${place} ${target} ${scope}`));
}

/** RFC 8252 §8.6: any program on the user's device can pose as a native client, so its user is asked each time. */
const mayRemember = ({ client, redirectUri }: Asked) =>
  Boolean(redirectUri) && client.metadata.application_type === "web";

const findConsent = (userId: string, clientId: string, tx: Transaction = db()) =>
  tx.oAuthConsent.findUnique({ where: { userId_clientId: { userId, clientId } }, include: withHolders });

export async function needsConsent(userId: string, asked: Asked): Promise<boolean> {
  // The user may have been tricked into entering a stranger's device code.
  if (!asked.redirectUri) return true;
  if (asked.client.skipConsent) return false;
  return !mayRemember(asked) || asksForMore(userId, asked);
}

/** Whether this would be the user's first consent to the client, or would widen the one that they gave. */
export async function asksForMore(userId: string, asked: Asked): Promise<boolean> {
  const consent = await findConsent(userId, asked.client.id);
  return !(consent && isInForce(consent) && approvalsOf(asked).every((each) => consent.approvals.includes(each)));
}

/** Records that the user allows it, and gives the authorization's id. Null if the session or the client has just gone. */
export async function allow(tx: Transaction, signedIn: SignedIn, asked: Asked, { ip }: Visit): Promise<string | null> {
  const { client, scopes, resources } = asked;
  const ids = { userId: signedIn.user.id, clientId: client.id };
  // A lock or a reset either waits for this transaction and then revokes its work, or has ended the session.
  await holdConsents(tx, ids.userId);
  if ((await tx.session.count({ where: { id: signedIn.id } })) === 0) return null;
  if (client.kind !== "owner") await tx.oAuthClient.createMany({ data: client, skipDuplicates: true });
  const { count } = await tx.oAuthClient.updateMany({ where: { id: client.id }, data: { allowedAt: new Date() } });
  if (count === 0) return null;

  const stored = await findConsent(ids.userId, ids.clientId, tx);
  const old = stored && isInForce(stored) ? stored : null;
  if (stored && !old) await tx.oAuthConsent.delete({ where: { id: stored.id } });
  const withdrawn = approvalsOf({ ...asked, scopes: asked.declined ?? [] });
  const data = {
    scopes: [...new Set([...(old?.scopes ?? []), ...scopes])],
    approvals: [...new Set([...(old?.approvals ?? []), ...approvalsOf(asked)])].filter(
      (each) => !withdrawn.includes(each),
    ),
  };
  const consent = old
    ? await tx.oAuthConsent.update({ where: { id: old.id }, data })
    : await tx.oAuthConsent.create({ data: { ...ids, ...data } });

  const details = { name: client.name, client: client.id, scopes };
  const type = data.scopes.length === old?.scopes.length ? "app_signed_in" : "app_allowed";
  await audit({ type, userId: ids.userId, ip, details }, tx);
  return (await tx.oAuthAuthorization.create({ data: { consentId: consent.id, scopes, resources } })).id;
}

const holdConsents = (tx: Transaction, userId: string) =>
  tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${userId} FOR NO KEY UPDATE`;

export async function listConsents(userId: string) {
  const orderBy = { createdAt: "desc" } as const;
  return (await db().oAuthConsent.findMany({ where: { userId }, include: withHolders, orderBy })).filter(isInForce);
}

export async function revokeConsent(
  userId: string,
  id: string,
  by: { actor?: string; ip: string | null },
): Promise<void> {
  await db().$transaction(async (tx) => {
    await holdConsents(tx, userId);
    const found = await tx.oAuthConsent.findUnique({ where: { id, userId }, select: { client: true } });
    if (!found) return;
    await tx.oAuthConsent.deleteMany({ where: { id } });
    await audit(
      { type: "app_revoked", userId, ...by, details: { name: found.client.name, client: found.client.id } },
      tx,
    );
  });
}

/** As for `requireCaller`: at most once a minute. */
export async function noteUse(authorizationId: string): Promise<void> {
  const isDue = { OR: [{ lastUsedAt: null }, { lastUsedAt: { lt: new Date(Date.now() - 60_000) } }] };
  const where = { authorizations: { some: { id: authorizationId } }, ...isDue };
  await db().oAuthConsent.updateMany({ where, data: { lastUsedAt: new Date() } });
}
