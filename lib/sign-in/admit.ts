import { type Refusal, refuse } from "@/lib/http/refusal";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { isLimited } from "@/lib/providers/oauth/limits";
import { providers } from "@/lib/providers/registry";
import { isSupplied, loadProvider, speaksFor } from "@/lib/providers/supplied";
import { claimValues } from "@/lib/sessions/claims/claims";
import { mayBeAdmin } from "@/lib/sessions/impersonated";
import { isErrorCode } from "@/lib/texts";
import { hasIssuer } from "@/lib/tokens/accounts/grant";
import { findWaysIn, hasOwnWay, isAuthoritative } from "@/lib/tokens/accounts/ways-in";
import { mayJoin } from "@/lib/users/invitations/join";
import { type Attempt, methodOf, type Proof } from "./attempt";
import { refused, type SigningIn, type Stop, type Who } from "./stage";

const A_YEAR_MS = 365 * 24 * 60 * 60_000;

/** The second stage: may they come in? */
export async function admit(attempt: Attempt, who: Who): Promise<Stop | undefined> {
  const refusal =
    checkUser(attempt, who) ??
    (await checkSupplied(attempt, who)) ??
    (await checkNewcomer(attempt, who)) ??
    (await checkCompany(attempt, who)) ??
    (await askOwner(attempt, who));
  return refusal && refused(refusal, who.user?.id);
}

function checkUser({ intent }: Attempt, { user }: Who): Refusal | undefined {
  if ("userId" in intent && intent.kind !== "merge" && intent.userId !== user?.id) return refuse("wrong_account");
  const until = user?.lockedUntil;
  if (!until || until <= new Date()) return undefined;
  return until.getTime() - Date.now() > A_YEAR_MS ? refuse("locked_for_good") : refuse("locked", { until });
}

/** Whoever runs a feature's provider can sign in as any of its users. These are the users whom it may not reach. */
async function checkSupplied({ intent, proof }: Attempt, { user }: Who): Promise<Refusal | undefined> {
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

/** A newcomer's address is proven by this stage, so the answer tells only its holder whether it is invited. */
async function checkNewcomer({ proof }: Attempt, who: Who): Promise<Refusal | undefined> {
  if (who.kind !== "new") return undefined;
  const provider = proof.kind === "provider" ? await loadProvider(proof.identity.provider) : undefined;
  if ((provider && isLimited(provider)) || (await mayJoin(who.profile.email))) return undefined;
  return refuse("registration_closed", { provider: provider?.id });
}

/** A user of an authoritative provider has no other way in, though they may still link others for their APIs. */
async function checkCompany({ intent, proof }: Attempt, { user }: Who): Promise<Refusal | undefined> {
  const ids = providers().flatMap(({ id, authoritative }) => (authoritative ? id : []));
  if (!user || ids.length === 0 || intent.kind === "link" || intent.kind === "connect") return undefined;
  const accounts = await db().account.findMany({
    where: { userId: user.id, provider: { in: ids } },
    select: { provider: true },
  });
  const [first] = accounts.filter(isAuthoritative);
  if (first && !accounts.some(({ provider }) => provider === methodOf(proof))) return refuse("company_sign_in", first);
}

async function askOwner({ proof }: Attempt, who: Who): Promise<Refusal | undefined> {
  const { hooks } = config();
  if (!hooks.admit) return undefined;
  const email = (who.kind === "new" ? who.profile.email : who.user.email) ?? null;
  const answer = await hooks.admit({ ...forHook(proof), user: who.user ? hookUser(who.user) : null, email });
  if (answer === true) return undefined;
  return refuse(isErrorCode(answer) ? answer : "not_admitted", { cause: `The admit hook returned ${answer}.` });
}

export function forHook(proof: Proof) {
  return {
    provider: methodOf(proof),
    claims: claimValues(proof.kind === "provider" ? proof.identity.claims : []),
    db: db(),
  };
}

export const hookUser = ({ id, name, email }: SigningIn) => ({ id, name, email });
