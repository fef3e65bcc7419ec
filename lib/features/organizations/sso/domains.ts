// A domain is verified by a DNS record, and then belongs to one organization.

import { Resolver } from "node:dns/promises";
import type { Domain } from "#prisma-client";
import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { asciiDomain } from "@/lib/mail/address";
import { randomToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { isUniqueViolation } from "@/lib/platform/db/errors";
import type { By } from "../change";
import { endSessionsOf } from "./accounts";
import { changeSso, checkSsoOffered, checkWayBack } from "./change";
import { findConnection } from "./connection";
import { syncOrganization } from "./group-roles";

export const MAX_DOMAINS = 20;
/** Leaves room for the record's own label. */
const MAX_LENGTH = 230;

const checksByUser = defineLimit({ name: "domain-checks", on: "requests", max: 30, minutes: 10 });

/** Spelled as in a stored email address. */
export function parseDomain(typed: string): string | undefined {
  const name = typed.length <= MAX_LENGTH ? asciiDomain(typed.trim()) : "";
  const labels = name.split(".");
  const isValid = labels.length > 1 && labels.every((label) => /^(?!-)[a-z\d-]{1,63}(?<!-)$/.test(label));
  return isValid && name.length <= MAX_LENGTH && !/\.\d+$/.test(name) ? name : undefined;
}

/** The TXT record that verifies it. Each domain of each organization has a token of its own. */
export const recordOf = ({ name, token }: Domain) => ({ name: `_sso-verification.${name}`, value: token });

const keyOf = (organizationId: string, name: string) => ({ organizationId_name: { organizationId, name } });

/** Several organizations may add one domain, so that a false claim keeps nobody from a true one. */
export async function addDomain(organizationId: string, typed: string, by: By): Promise<Result> {
  const offered = await checkSsoOffered(organizationId);
  if (!offered.ok) return offered;
  return changeSso(organizationId, by, async (tx, { audit }) => {
    const name = parseDomain(typed);
    if (!name) return refuse("domain_invalid", { field: "domain" });
    const added = await insertDomain(tx, organizationId, name);
    return added.ok && added.isNew ? audit("domain_added", { domain: name }) : added;
  });
}

async function insertDomain(
  tx: Transaction,
  organizationId: string,
  name: string,
): Promise<Result<{ isNew: boolean }>> {
  if (await tx.domain.findUnique({ where: keyOf(organizationId, name) })) return { ok: true, isNew: false };
  const isFull = (await tx.domain.count({ where: { organizationId } })) >= MAX_DOMAINS;
  if (isFull) return refuse("too_many_domains", { field: "domain" });
  await tx.domain.create({ data: { organizationId, name, token: randomToken() } });
  return { ok: true, isNew: true };
}

export type ResolveTxt = (name: string) => Promise<string[][]>;

const askDns: ResolveTxt = (name) => new Resolver({ timeout: 2_000, tries: 2 }).resolveTxt(name);

/** Looks for the domain's record, and verifies the domain if it is there. */
export async function checkDomain(organizationId: string, name: string, by: By, resolve = askDns): Promise<Result> {
  const domain = await db().domain.findUnique({ where: keyOf(organizationId, name) });
  if (!domain) return refuse("domain_unknown");
  if (domain.verifiedName) return { ok: true };
  const allowed = await checksByUser.spend(by.actor);
  if (!allowed.ok) return allowed;

  const record = recordOf(domain);
  let found: string[][] = [];
  try {
    found = await resolve(record.name);
  } catch (cause) {
    const isAbsent = ["ENOTFOUND", "ENODATA"].includes((cause as NodeJS.ErrnoException).code ?? "");
    if (!isAbsent) return refuse("dns_unavailable", { cause });
  }
  // RFC 1035 §3.3.14: a record may come in several strings.
  if (!found.some((parts) => parts.join("").trim() === record.value)) return refuse("domain_record_missing");
  return markVerified(organizationId, name, by, record.value);
}

/** Verifies a domain without DNS, and adds it first if need be. For `lanyard org verify-domain`. */
export async function verifyDomain(organizationId: string, typed: string, by: By): Promise<Result> {
  const name = parseDomain(typed);
  return name ? markVerified(organizationId, name, by) : refuse("domain_invalid");
}

/** With a `token`, only the row whose record was found counts. It may have been replaced during the look-up. */
function markVerified(organizationId: string, name: string, by: By, token?: string): Promise<Result> {
  return changeSso(organizationId, by, async (tx, { audit }) => {
    const added = token ? undefined : await insertDomain(tx, organizationId, name);
    if (added && !added.ok) return added;
    const domain = await tx.domain.findFirst({ where: { organizationId, name, token } });
    if (!domain) return refuse("domain_unknown");
    if (domain.verifiedName) return { ok: true };
    await tx.domain.update({ where: keyOf(organizationId, name), data: { verifiedName: name } });
    return audit("domain_verified", { domain: name });
  }).catch((error) => {
    if (isUniqueViolation(error)) return refuse("domain_taken");
    throw error;
  });
}

/** The accounts of its users stay, but sign nobody in until it is verified again. */
export async function removeDomain(organizationId: string, typed: string, by: By): Promise<Result> {
  const name = parseDomain(typed);
  if (!name) return refuse("domain_invalid");
  const result = await changeSso(organizationId, by, async (tx, { audit }) => {
    const connection = await findConnection({ organizationId }, tx);
    const isInUse = connection?.isOn && connection.domains.includes(name);
    if (isInUse) {
      const check = connection.domains.length > 1 ? await checkWayBack(by, tx) : refuse("domain_in_use");
      if (!check.ok) return check;
      // A first sign-in that is under way holds this row.
      await tx.connection.update({ where: { id: connection.id }, data: { isOn: true } });
      await endSessionsOf(tx, connection.id, name);
    }
    const { count } = await tx.domain.deleteMany({ where: { organizationId, name } });
    return count > 0 ? audit("domain_removed", { domain: name }) : { ok: true };
  });
  if (result.ok) await syncOrganization(organizationId);
  return result;
}
