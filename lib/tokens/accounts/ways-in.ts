import type { Account } from "#prisma-client";
import { type Result, refuse } from "@/lib/http/refusal";
import { config } from "@/lib/platform/config/config";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { featureMethods, findProviderSource, namesOfActiveFeatures } from "@/lib/platform/features";
import { findProvider } from "@/lib/providers/registry";
import { isSupplied, loadProvider, speaksFor } from "@/lib/providers/supplied";
import { hasIssuer } from "./grant";

/** `id` is an account's, a passkey's credential id, a feature's name, or for a password the user's. */
export type Way = { kind: "account" | "password" | "passkey" | "feature"; id: string; provider?: string };

/** How a session, an attempt or a remembered browser names a way in that it rests on. */
export const wayKey = ({ kind, id }: Way) => `${kind}:${id}`;

/** The keys of the features' ways that a session may rest on. It ends when such a feature is turned off. */
export const featureWayKeys = () => namesOfActiveFeatures().map((id) => wayKey({ kind: "feature", id }));

/** Whether one of these keys is of a feature that is off. */
export function haveLapsed(keys: string[] | null): boolean {
  return (keys ?? []).some((key) => key.startsWith("feature:") && !featureWayKeys().includes(key));
}

export type WaysIn = {
  /** All of them, oldest first. */
  accounts: Account[];
  /** Only what would really sign the user in today. */
  ways: Way[];
  /** Their one way in that no feature's provider controls, if that feature needs them to keep it. */
  wayBack?: Way;
  /** The ids of the accounts that a feature needs them to keep. */
  kept?: string[];
};

export async function findWaysIn(userId: string, tx: Transaction = db()): Promise<WaysIn> {
  const user = await tx.user.findUnique({
    where: { id: userId },
    select: { email: true, userName: true, roles: true },
  });
  const accounts = user ? await tx.account.findMany({ where: { userId }, orderBy: { createdAt: "asc" } }) : [];
  const ways: Way[] = [];
  const kept: string[] = [];
  for (const account of accounts) {
    const source = await findProviderSource(account.provider);
    if (await source?.keepsAccounts?.(tx, account.provider, userId)) kept.push(account.id);
    if (isSupplied(account.provider) && user?.roles.includes("Admin")) continue;
    if (await signsIn(account, user?.email, tx))
      ways.push({ kind: "account", id: account.id, provider: account.provider });
  }

  const authoritative = ways.filter(isAuthoritative);
  if (authoritative.length > 0 || !user) return { accounts, kept, ways: authoritative };

  if (config().passwords && (user.email || user.userName) && (await tx.password.count({ where: { userId } }))) {
    ways.push({ kind: "password", id: userId });
  }
  for (const { name, users } of await featureMethods()) {
    if (await tx.user.count({ where: { id: userId, AND: users } })) ways.push({ kind: "feature", id: name });
  }
  const passkeys = config().passkeys ? await tx.authenticator.findMany({ where: { userId } }) : [];
  for (const { credentialID } of passkeys) ways.push({ kind: "passkey", id: credentialID });
  return { accounts, kept, ways, wayBack: await findWayBack(userId, ways, tx) };
}

async function findWayBack(userId: string, ways: Way[], tx: Transaction): Promise<Way | undefined> {
  const own = ways.filter(({ provider }) => !isSupplied(provider));
  if (own.length !== 1) return undefined;
  for (const { provider = "" } of ways) {
    if (await (await findProviderSource(provider))?.needsOwnWay?.(tx, provider, userId)) return own[0];
  }
}

/** Holds the user's row until the transaction ends, so that two removals at once cannot take every way in. */
export async function lockWaysIn(tx: Transaction, userId: string): Promise<WaysIn> {
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${userId} FOR NO KEY UPDATE`;
  return findWaysIn(userId, tx);
}

/** Writes nothing, so that a page can explain a missing button by the same rule. */
export function checkRemoval({ ways, wayBack, kept }: WaysIn, { kind, id }: Pick<Way, "kind" | "id">): Result {
  if (kind === "account" && kept?.includes(id)) return refuse("account_of_membership");
  const way = ways.find((each) => each.kind === kind && each.id === id);
  if (way && way === wayBack) return refuse("own_way_needed");
  if (!way || ways.length > 1) return { ok: true };
  return refuse(isAuthoritative(way) ? "company_sign_in" : "last_way_in", { provider: way.provider });
}

export function isAuthoritative({ provider }: { provider?: string }): boolean {
  return findProvider(provider ?? "")?.authoritative ?? false;
}

/** Whether the user has a way in that no feature's provider controls. */
export function hasOwnWay({ ways }: WaysIn): boolean {
  return ways.some(({ provider }) => !isSupplied(provider));
}

/** A feature's provider signs in no administrator, so that role could take a user's last way in. */
export async function checkWayAsAdmin(tx: Transaction, userId: string): Promise<Result> {
  const waysIn = await findWaysIn(userId, tx);
  return waysIn.ways.length === 0 || hasOwnWay(waysIn) ? { ok: true } : refuse("admin_needs_own_way");
}

/** A feature's provider speaks only for some email addresses, so a new one could take a user's last way in. */
export async function checkNewEmail(waysIn: WaysIn, email: string, tx: Transaction = db()): Promise<Result> {
  const [first] = waysIn.ways;
  if (!first || hasOwnWay(waysIn)) return { ok: true };
  for (const account of waysIn.accounts) if (await signsIn(account, email, tx)) return { ok: true };
  return refuse("email_is_way_in", { provider: first.provider, field: "email" });
}

async function signsIn(account: Account, email: string | null | undefined, tx: Transaction): Promise<boolean> {
  const provider = await loadProvider(account.provider, tx);
  return provider !== undefined && !provider.connectOnly && hasIssuer(provider, account) && speaksFor(provider, email);
}
