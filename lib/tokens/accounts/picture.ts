import type { Account } from "#prisma-client";
import { type Result, refuse } from "@/lib/http/refusal";
import { db, type Transaction } from "@/lib/platform/db/client";
import { claimName, type ProviderClaim } from "@/lib/providers/oauth/claim-rules";
import { asPicture } from "@/lib/providers/oauth/identity";
import { lockWaysIn } from "./ways-in";

type Pictured = Pick<Account, "id" | "userId" | "provider" | "picture">;

/** The picture that an account's claims name. */
function pictureIn({ provider }: Pictured, claims: ProviderClaim[]): string | null {
  return asPicture(claims.find(({ name }) => name === claimName(provider, "picture"))?.value) ?? null;
}

export function hasNewPicture(account: Pictured, claims: ProviderClaim[]): boolean {
  return pictureIn(account, claims) !== account.picture;
}

/**
 * Call it after `saveClaims`, with the same claims. The user's picture follows the account that it came from, even if
 * they picked it: many providers answer a removal with the address of a placeholder.
 */
export async function followPicture(tx: Transaction, account: Pictured, claims: ProviderClaim[]): Promise<void> {
  if (!hasNewPicture(account, claims)) return;
  const name = claimName(account.provider, "picture");
  // One source's silence removes nothing that the other gave, so the stored claim decides.
  const stored = await tx.accountClaim.findUnique({ where: { accountId_name: { accountId: account.id, name } } });
  const picture = asPicture(stored?.value) ?? null;
  if (picture === account.picture) return;

  await tx.account.updateMany({ where: { id: account.id }, data: { picture } });
  if (!picture) return dropPicture(tx, account);
  const shown = account.picture ? [{ image: account.picture }] : [];
  await tx.user.updateMany({
    where: { id: account.userId, OR: [{ image: null, imageChosen: false }, ...shown] },
    data: { image: picture },
  });
}

/** Stops showing an account's picture. Another account's takes its place, unless the user had picked this one. */
export async function dropPicture(tx: Transaction, { id, userId, picture }: Pictured): Promise<void> {
  if (!picture) return;
  const others = await tx.account.findMany({
    where: { userId, id: { not: id }, picture: { not: null } },
    select: { picture: true },
    orderBy: { createdAt: "asc" },
  });
  if (others.some((other) => other.picture === picture)) return;
  const where = { id: userId, image: picture };
  await tx.user.updateMany({ where: { ...where, imageChosen: false }, data: { image: others[0]?.picture ?? null } });
  await tx.user.updateMany({ where, data: { image: null } });
}

/** Takes the picture of one of the user's accounts, or with no account, none. */
export async function pickPicture(userId: string, accountId: string): Promise<Result> {
  return db().$transaction(async (tx) => {
    // Under the lock, a picture cannot be picked just as its account is unlinked.
    const { accounts } = await lockWaysIn(tx, userId);
    const account = accountId ? accounts.find(({ id }) => id === accountId) : { picture: null };
    if (!account) return refuse("wrong_account");
    await tx.user.update({ where: { id: userId }, data: { image: account.picture, imageChosen: true } });
    return { ok: true };
  });
}
