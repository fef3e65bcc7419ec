import { Prisma } from "#prisma-client";
import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Transaction } from "@/lib/platform/db/client";
import type { By } from "../change";
import { deleteAccountsOf, endSessionsOf } from "./accounts";
import { changeSso, checkSsoOffered, checkWayBack } from "./change";
import { connectionIdOf, findConnection } from "./connection";
import { findIssuer } from "./find-issuer";
import { syncOrganization } from "./group-roles";
import { checkSettings, clientSecret, type OpenIdSettings } from "./openid";

// Each save sends requests to a host of the user's choosing.
export const savesByUser = defineLimit({ name: "connection-saves", on: "requests", max: 30, minutes: 10 });

/** A blank secret keeps the stored one. Another issuer has other people, so the accounts of the old one are deleted. */
export async function saveConnection(organizationId: string, typed: OpenIdSettings, by: By): Promise<Result> {
  const offered = await checkSsoOffered(organizationId);
  const checked = offered.ok ? checkSettings(typed) : offered;
  const allowed = checked.ok ? await savesByUser.spend(by.actor) : checked;
  const usable = allowed.ok ? await findIssuer(typed.issuer) : allowed;
  if (!usable.ok) return usable;
  const settings = { ...typed, ...usable.found };

  return changeSso(organizationId, by, async (tx, { audit }) => {
    const id = await connectionIdOf(organizationId, tx);
    const before = await tx.connection.findUnique({ where: { id }, include: { openId: true } });
    const isSameIssuer = before?.openId?.issuer === settings.issuer;
    if (before?.isOn && !isSameIssuer) return refuse("sso_issuer_in_use", { field: "issuer" });
    // The stored secret is never sent to the endpoints of another document.
    const isSameDocument = isSameIssuer && before.openId?.discoveryUrl === settings.discoveryUrl;
    const kept = isSameDocument ? before.openId?.clientSecret : undefined;
    const secret = settings.clientSecret ? clientSecret.encrypt(settings.clientSecret, id) : kept;
    if (!secret) return refuse("sso_secret_missing", { field: "clientSecret" });

    const client = { ...settings, clientSecret: secret };
    await tx.connection.upsert({
      where: { id },
      create: { id, organizationId },
      update: { trial: Prisma.DbNull, triedAt: null },
    });
    await tx.samlConnection.deleteMany({ where: { connectionId: id } });
    await tx.openIdClient.upsert({
      where: { connectionId: id },
      create: { connectionId: id, ...client },
      update: client,
    });
    if (before && !isSameIssuer) await deleteAccountsOf(tx, id);
    else if (before?.openId) await noteClientChange(tx, organizationId, before.openId.clientId, settings.clientId);
    return audit("sso_saved", { issuer: settings.issuer });
  });
}

/** The provider will refuse the grants of the former client, and that says nothing about their members. */
async function noteClientChange(tx: Transaction, organizationId: string, from: string, to: string): Promise<void> {
  if (from === to) return;
  await tx.member.updateMany({ where: { organizationId, formerClientId: null }, data: { formerClientId: from } });
  await tx.member.updateMany({ where: { organizationId, formerClientId: to }, data: { formerClientId: null } });
}

export async function turnOn(organizationId: string, by: By): Promise<Result> {
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    const connection = await findConnection({ organizationId }, tx);
    if (!connection) return refuse("sso_no_connection");
    if (connection.domains.length === 0) return refuse("sso_no_domain");
    if (connection.isOn) return { ok: true };
    await tx.connection.update({ where: { organizationId }, data: { isOn: true } });
    const putOff = { organizationId, nextCheckAt: { not: null } };
    await tx.member.updateMany({ where: putOff, data: { nextCheckAt: null } });
    return audit("sso_turned_on");
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}

/** The accounts stay, and work again when it is turned on. */
export async function turnOff(organizationId: string, by: By): Promise<Result> {
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    const connection = await tx.connection.findUnique({ where: { organizationId } });
    if (!connection?.isOn) return { ok: true };
    const stopped = await stop(tx, connection, by);
    return stopped.ok ? audit("sso_turned_off") : stopped;
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}

/** `id` keeps a stale tab from removing a later connection. */
export async function removeConnection(organizationId: string, id: string, by: By): Promise<Result> {
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    const connection = await tx.connection.findUnique({ where: { id, organizationId } });
    if (!connection) return refuse("sso_no_connection");
    const stopped = await stop(tx, connection, by);
    if (!stopped.ok) return stopped;
    await deleteAccountsOf(tx, id);
    await tx.connection.delete({ where: { id } });
    await tx.organization.update({ where: { id: organizationId }, data: { connectionsRemoved: { increment: 1 } } });
    return audit("sso_removed");
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}

async function stop(tx: Transaction, { id, organizationId }: { id: string; organizationId: string }, by: By) {
  const wayBack = await checkWayBack(by, tx);
  if (!wayBack.ok) return wayBack;
  await tx.connection.update({ where: { id }, data: { isOn: false } });
  await tx.organization.update({ where: { id: organizationId }, data: { requiresProvider: false } });
  await endSessionsOf(tx, id);
  // Nobody can be asked to sign in with it any more.
  await tx.member.updateMany({ where: { organizationId, lapsedAt: { not: null } }, data: { lapsedAt: null } });
  return wayBack;
}
