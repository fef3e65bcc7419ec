import { parseJson } from "@/lib/http/json";
import { emit } from "@/lib/jobs/events/emit";
import type { ClaimName, Claims } from "@/lib/platform/config/declared";
import type { Json } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { claimName } from "@/lib/providers/oauth/claim-rules";
import { providers } from "@/lib/providers/registry";

const MAX_VALUE_LENGTH = 16 * 1024;

/** Why the app cannot have this claim, if it cannot. */
export function appClaimProblem(name: string, value: Json): string | undefined {
  if (!/^[^\s\p{C}]{1,200}$/u.test(name)) return "A claim's name has 1 to 200 characters, and no spaces.";
  const owner = providers().find(({ id }) => name.startsWith(claimName(id, "")));
  if (owner) return `Only ${owner.name} gives claims that start with ${claimName(owner.id, "")}`;
  const text = JSON.stringify(value) ?? "";
  if (text.length > MAX_VALUE_LENGTH || parseJson(text) === undefined) {
    return "A claim's value is JSON of at most 16 KB, nested at most 32 deep.";
  }
}

/**
 * Gives a user one of the app's own claims, of up to 16 KB of JSON, or with `null` takes it away. Every session sees it
 * on its next request.
 */
export const setClaim: <Name extends ClaimName>(
  userId: string,
  name: Name,
  value: Exclude<Claims[Name], undefined> | null,
  tx?: Transaction,
) => Promise<void> = setAnyClaim;

/** The same for a name that the owner need not have declared, such as one that an administrator types. */
export async function setAnyClaim(userId: string, name: string, value: Json, tx: Transaction = db()): Promise<void> {
  if (!userId || !name) throw new Error("setClaim needs a user's id and a claim's name.");
  const problem = value !== null && appClaimProblem(name, value);
  if (problem) throw new Error(problem);
  const stored = parseJson(JSON.stringify(value)) ?? value;
  async function save(tx: Transaction) {
    if (!(await writeClaim(tx, userId, name, stored))) return;
    await emit(tx, "claimsChanged", userId, { account: null, claims: { [name]: stored } });
  }
  await (tx === db() ? db().$transaction(save) : save(tx));
}

/** Says whether that changed anything. */
async function writeClaim(tx: Transaction, userId: string, name: string, value: Json): Promise<boolean> {
  if (value === null) return (await tx.userClaim.deleteMany({ where: { userId, name } })).count > 0;
  const created = await tx.userClaim.createMany({ data: { userId, name, value }, skipDuplicates: true });
  if (created.count > 0) return true;
  const json = JSON.stringify(value);
  const updated = await tx.$executeRaw`
    UPDATE ${table("UserClaim")} SET value = ${json}::jsonb, "updatedAt" = now()
    WHERE "userId" = ${userId} AND name = ${name} AND value <> ${json}::jsonb`;
  return updated > 0;
}
