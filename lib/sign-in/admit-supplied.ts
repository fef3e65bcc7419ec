import { type Refusal, refuse } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import { isSupplied, loadProvider, speaksFor } from "@/lib/providers/supplied";
import { mayBeAdmin } from "@/lib/sessions/impersonated";
import { hasIssuer } from "@/lib/tokens/accounts/grant";
import { findWaysIn, hasOwnWay } from "@/lib/tokens/accounts/ways-in";
import { type Attempt, methodOf, type Proof } from "./attempt";
import type { Who } from "./stage";

/** Whoever runs a feature's provider can sign in as any of its users. These are the users whom it may not reach. */
export async function checkSupplied({ intent, proof }: Attempt, { user }: Who): Promise<Refusal | undefined> {
  if (proof.kind !== "provider" || !isSupplied(proof.identity.provider)) return undefined;
  const { identity } = proof;
  const about = { provider: identity.provider };
  // It may have changed while the attempt was paused.
  const provider = await loadProvider(identity.provider);
  if (!provider || provider.connectOnly || !hasIssuer(provider, identity)) return refuse("provider_off", about);
  if (!speaksFor(provider, identity.email)) return refuse("outside_domains", about);
  if (!user) return undefined;

  if (!speaksFor(provider, user.email)) return refuse("outside_domains", about);
  const include = { claims: true, accounts: { select: { claims: true } } };
  if (mayBeAdmin(await db().user.findUniqueOrThrow({ where: { id: user.id }, include }))) {
    return refuse("not_for_administrators", about);
  }
  if (intent.kind === "confirm" && (await limitsSession(proof, user.id))) return refuse("confirm_other_way", about);
}

/** Whether this proof is too little for a user who has a better one to give. */
export async function limitsSession(proof: Proof, userId: string): Promise<boolean> {
  return isSupplied(methodOf(proof)) && hasOwnWay(await findWaysIn(userId));
}
