import type { Account } from "#prisma-client";
import type { Transaction } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Identity } from "@/lib/providers/oauth/identity";
import { loadProvider } from "@/lib/providers/supplied";
import { saveClaims } from "@/lib/sessions/claims/stored";
import { followPicture } from "@/lib/tokens/accounts/picture";
import { grantColumns, saveGrant, withSameGrant } from "@/lib/tokens/save-grant";
import { createAccount } from "@/lib/users/create";
import type { Intent, Proof } from "./attempt";
import type { Who } from "./stage";

type ProviderProof = Extract<Proof, { kind: "provider" }>;

/** Stores the account with its grant, claims and picture. The account that it returns has its earlier grant. */
export async function recordAccount(tx: Transaction, proof: ProviderProof, intent: Intent, who: Who, userId: string) {
  const { identity, grant } = proof;
  const provider = await loadProvider(identity.provider, tx);
  if (!provider) throw new Error(`The provider ${identity.provider} is not set up.`);

  // A posted ID token comes alone, so the claims from other sources stay, and are no fresher.
  const isWhole = intent.kind !== "token";
  let account: Account;
  if (who.kind === "account") {
    account = await updateAccount(tx, provider, who.account, proof, isWhole);
  } else {
    account = await createAccount(tx, userId, identity);
    if (grant) await saveGrant(tx, provider, account, grant);
  }

  const changedClaims = await saveClaims(tx, provider, account.id, identity.claims, isWhole ? undefined : ["id_token"]);
  await followPicture(tx, account, identity.claims);
  return { account, changedClaims };
}

/** They also give an imported account its real subject. */
function identityColumns({ subject, idTokenSubject, label, broughtSecondFactor }: Identity, isWhole: boolean) {
  const readAt = { idTokenReadAt: new Date(), ...(isWhole && { claimsReadAt: new Date() }) };
  return {
    providerAccountId: subject,
    idTokenSubject: idTokenSubject ?? null,
    label,
    broughtSecondFactor: broughtSecondFactor ?? false,
    ...readAt,
  };
}

/** The update holds the row against a refresh. */
async function updateAccount(
  tx: Transaction,
  provider: Provider,
  known: Account,
  { identity, grant }: ProviderProof,
  isWhole: boolean,
): Promise<Account> {
  const data = identityColumns(identity, isWhole);

  // One statement does it, unless the row has changed since `identify` read it.
  const { count } = await tx.account.updateMany({
    where: { ...withSameGrant(known), userId: known.userId, picture: known.picture },
    data: { ...data, ...(grant && grantColumns(provider, known, grant)) },
  });
  if (count > 0) return { ...known, ...data };

  // If a merge has moved the account, this throws, and the pipeline runs again for its new user.
  const account = await tx.account.update({ where: { id: known.id, userId: known.userId }, data });
  if (grant) await saveGrant(tx, provider, account, grant);
  return account;
}
