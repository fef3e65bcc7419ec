import { Prisma } from "#prisma-client";
import { type Result, refuse } from "@/lib/http/refusal";
import type { By } from "../change";
import { deleteAccountsOf } from "../sso/accounts";
import { changeSso, checkSsoOffered } from "../sso/change";
import { connectionIdOf } from "../sso/connection";
import { savesByUser } from "../sso/manage-connection";
import { samlLibraries } from "./libraries";
import { fetchMetadata, readMetadata } from "./metadata";

const at = { field: "metadata" };

/** Takes the provider's XML or its URL. Another entity has other people, so the accounts of the old one are deleted. */
export async function saveMetadata(organizationId: string, form: { metadata: string }, by: By): Promise<Result> {
  const offered = await checkSsoOffered(organizationId);
  const allowed = offered.ok ? await savesByUser.spend(by.actor) : offered;
  if (!allowed.ok) return allowed;
  try {
    await samlLibraries();
  } catch (cause) {
    return refuse("saml_not_installed", { ...at, cause });
  }
  const metadataUrl = form.metadata.includes("<") ? null : form.metadata;
  const read = await (metadataUrl ? fetchMetadata(metadataUrl) : readMetadata(form.metadata));
  if (!read.ok) return { ...read, ...at };
  const settings = { ...read.metadata, metadataUrl };

  return changeSso(organizationId, by, async (tx, { audit }) => {
    const id = await connectionIdOf(organizationId, tx);
    const before = await tx.connection.findUnique({ where: { id }, include: { saml: true } });
    if (before && before.saml?.entityId !== settings.entityId) {
      if (before.isOn) return refuse("sso_issuer_in_use", at);
      await deleteAccountsOf(tx, id);
      await tx.openIdClient.deleteMany({ where: { connectionId: id } });
      await tx.samlConnection.deleteMany({ where: { connectionId: id } });
    }
    await tx.connection.upsert({
      where: { id },
      create: { id, organizationId, saml: { create: settings } },
      update: { trial: Prisma.DbNull, triedAt: null, saml: { upsert: { create: settings, update: settings } } },
    });
    return audit("sso_saved", { issuer: settings.entityId });
  });
}

type Mapping = { emailAttribute: string; nameAttribute: string; groupsAttribute: string };

/** It holds from each member's next sign-in. */
export function saveAttributes(organizationId: string, data: Mapping, by: By): Promise<Result> {
  return changeSso(organizationId, by, async (tx, { audit }) => {
    const [saml] = await tx.samlConnection.updateManyAndReturn({ where: { connection: { organizationId } }, data });
    return saml ? audit("sso_saved", { issuer: saml.entityId }) : refuse("sso_no_connection");
  });
}
