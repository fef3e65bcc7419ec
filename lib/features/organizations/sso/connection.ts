// What a connection is, whatever its protocol. openid.ts holds the OpenID Connect part.

import { createHash } from "node:crypto";
import { domainOf } from "@/lib/mail/address";
import { db, type Transaction } from "@/lib/platform/db/client";

/** As in features/index.ts. */
const PREFIX = "sso";

/**
 * The id of an organization's connection, which is also its provider's id. It is known before the connection exists,
 * so that the redirect URI can be registered first, and no later connection has it again.
 */
export async function connectionIdOf(organizationId: string, tx: Transaction = db()): Promise<string> {
  const { connectionsRemoved } = await tx.organization.findUniqueOrThrow({ where: { id: organizationId } });
  const hash = createHash("sha256").update(`${organizationId} ${connectionsRemoved}`).digest("hex");
  return `${PREFIX}-${hash.slice(0, 20)}`;
}

/** With the domains that it speaks for. */
export async function findConnection(where: { id: string } | { organizationId: string }, tx: Transaction = db()) {
  const connection = await tx.connection.findUnique({ where });
  return connection && { ...connection, domains: await verifiedDomains(connection.organizationId, tx) };
}

export type Connection = NonNullable<Awaited<ReturnType<typeof findConnection>>>;

export async function verifiedDomains(organizationId: string, tx: Transaction = db()): Promise<string[]> {
  const where = { organizationId, verifiedName: { not: null } };
  return (await tx.domain.findMany({ where, orderBy: { name: "asc" } })).map(({ name }) => name);
}

export const covers = ({ isOn, domains }: Connection, email: string | null | undefined) =>
  isOn && domains.includes(domainOf(email));

/** The id of the connection that signs in this email address. */
export async function findConnectionFor(email: string): Promise<string | undefined> {
  const organization = { domains: { some: { verifiedName: domainOf(email) } } };
  return (await db().connection.findFirst({ where: { isOn: true, organization }, select: { id: true } }))?.id;
}

export async function isAnyConnectionOn(): Promise<boolean> {
  return (await db().connection.findFirst({ where: { isOn: true }, select: { id: true } })) !== null;
}
