// Keeps a connection's certificates current, or tells its owners that they must.

import type { SamlConnection } from "#prisma-client";
import { noteOnce } from "@/lib/http/limits/one-time";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { organizationUrl } from "../membership";
import { notifyOwners } from "../notify-owners";
import { expiryOf, fetchMetadata } from "./metadata";

const DAY_MS = 24 * 60 * 60_000;

/** When the last of them expires. */
export const endOf = ({ certificates }: SamlConnection) => new Date(Math.max(...certificates.map(expiryOf)));

/** The connection as its metadata URL has it now. A failure, or another entity's metadata, changes nothing. */
async function refresh({ connectionId, entityId, metadataUrl }: SamlConnection): Promise<SamlConnection | undefined> {
  if (!metadataUrl) return undefined;
  const read = await fetchMetadata(metadataUrl);
  if (!read.ok || read.metadata.entityId !== entityId) {
    log.warn({ provider: connectionId, reason: read.ok ? "another_entity" : read.error }, "SAML metadata was not read");
    return undefined;
  }
  const where = { connectionId, entityId, metadataUrl };
  return (await db().samlConnection.updateManyAndReturn({ where, data: read.metadata }))[0];
}

/** Okta publishes a certificate only once it signs with it. Anybody can cause a failure, so this asks once a minute. */
export async function refreshAfterFailure(saml: SamlConnection): Promise<SamlConnection | undefined> {
  const minute = Math.floor(Date.now() / 60_000);
  const mayAsk = await noteOnce(`saml metadata ${saml.connectionId} ${minute}`, new Date(Date.now() + 60_000));
  const renewed = mayAsk ? await refresh(saml) : undefined;
  return renewed?.certificates.join() === saml.certificates.join() ? undefined : renewed;
}

export async function checkCertificates(signal: AbortSignal): Promise<void> {
  for (const saml of await db().samlConnection.findMany({ where: { connection: { isOn: true } } })) {
    signal.throwIfAborted();
    const renewed = await refresh(saml);
    // A provider whose URL works may still publish the next one in time, as AD FS does 20 days ahead.
    const days = renewed ? 7 : 30;
    const end = endOf(renewed ?? saml);
    if (end.getTime() - Date.now() <= days * DAY_MS) await warnOwners(saml.connectionId, end);
  }
}

function warnOwners(id: string, end: Date): Promise<void> {
  return db().$transaction(async (tx) => {
    if (!(await noteOnce(`saml expiry ${id} ${end.getTime()}`, new Date(Date.now() + 365 * DAY_MS), tx))) return;
    const organization = await tx.organization.findFirst({ where: { connection: { id } } });
    if (!organization) return;
    const url = absoluteUrl(organizationUrl(organization.slug, "/sso"));
    const values = { name: organization.name, date: end.toISOString().slice(0, 10), url };
    await notifyOwners(tx, organization.id, "saml_certificate_expires", values);
  });
}
