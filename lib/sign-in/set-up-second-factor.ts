import { Secret } from "otpauth";
import { refuse } from "@/lib/http/refusal";
import { canMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { activeFeatures } from "@/lib/platform/features";
import { claimValues, rolesOf } from "@/lib/sessions/claims/claims";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";
import { isSecondFactorRequired, requiredRoles } from "@/lib/sessions/second-factor-rule";
import { t } from "@/lib/texts";
import { forHook, hookUser, limitsSession } from "./admit";
import type { Attempt } from "./attempt";
import { bringsSecondFactor } from "./second-factor";
import { paused, refused, type SigningIn, type Stop, type Who } from "./stage";

/** A user who must have a second factor and has none sets one up, whichever way they came. `record` stores it. */
export async function setUpSecondFactor(attempt: Attempt, who: Who): Promise<Stop | undefined> {
  const { intent, proof, setUp, pause } = attempt;
  if (intent.kind === "link" || intent.kind === "connect") return undefined;
  if (!setUp && (bringsSecondFactor(proof, who) || !(await isRequired(attempt, who)))) return undefined;

  const userId = who.user?.id;
  const hasOne = userId !== undefined && (await db().authenticatorApp.count({ where: { userId } })) > 0;
  if (setUp && (hasOne || setUp.userId !== userId)) {
    return refused(
      refuse("expired", { cause: "Another browser has finished a set-up or a sign-up meanwhile." }),
      userId,
    );
  }
  if (hasOne) return undefined;
  const stop = who.user && (await checkMaySetUp(attempt, who.user));
  // A merge asks for the same proof, but sets nothing up for a user who is about to go.
  if (stop || setUp || intent.kind === "merge") return stop;
  if (pause?.page === "set-up" && pause.userId === userId) return paused(pause);

  const { email, name } = who.kind === "new" ? who.profile : who.user;
  const accountId = who.kind === "account" ? who.account.id : undefined;
  // The library's default is the 160 bits that RFC 4226 §4 recommends.
  const secret = new Secret().base32;
  return paused({ page: "set-up", userId, accountId, secret, label: email ?? name ?? t("common.appName") });
}

async function isRequired({ proof, returnTo }: Attempt, who: Who): Promise<boolean> {
  const user = who.user ?? { secondFactorRequired: false, roles: [config().defaultRole] };
  if (isSecondFactorRequired(user, user.roles)) return true;
  for (const feature of await activeFeatures()) {
    if (who.user && (await feature.needsSecondFactor?.(who.user.id, returnTo))) return true;
  }
  if (!config().roles.some(({ role }) => requiredRoles().includes(role))) return false;

  // This sign-in's claims are not stored yet, so a role from any source counts.
  const sources = [claimValues(proof.kind === "provider" ? proof.identity.claims : [])];
  if (who.user) {
    const accountId = who.kind === "account" ? who.account.id : undefined;
    sources.push(await claimsOfUser(who.user.id, { accountId, claims: [] }));
    sources.push((await config().hooks.claims?.({ ...forHook(proof), user: hookUser(who.user) })) ?? {});
  }
  return sources.some((claims) => isSecondFactorRequired(user, rolesOf([], claims)));
}

/** Whoever sets it up holds the user from then on, so some first steps are too little. */
async function checkMaySetUp({ proof, provenEmail }: Attempt, { id }: SigningIn): Promise<Stop | undefined> {
  if (await limitsSession(proof, id)) return refused(refuse("set_up_other_way"), id);

  const user = await db().user.findUniqueOrThrow({ where: { id } });
  if (!user.mailsCodeBeforeSetUp || (proof.kind === "passkey" && proof.verified)) return undefined;
  const email = user.email ?? user.emailHint;
  if (!email || !canMail()) return refused(refuse("set_up_needs_admin"), id);
  return provenEmail === email ? undefined : paused({ page: "code", email, mail: "set_up", userId: id });
}
