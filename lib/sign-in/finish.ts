import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { storeToken } from "@/lib/sessions/callbacks/run";
import type { Claim } from "@/lib/sessions/claims/claims";
import { issueSession, renewSession } from "@/lib/sessions/issue";
import { rememberBrowser } from "@/lib/sessions/remembered-browser";
import { keepOfferedSecret } from "@/lib/sign-in/second-factor/offered-secret";
import { noteLanguageAndZone } from "@/lib/users/language";
import { forHook, hookUser } from "./admit";
import { limitsSession } from "./admit-supplied";
import { type Attempt, methodOf, type Proof, waysOf } from "./attempt";
import { jwtArguments } from "./jwt-arguments";
import type { Recorded } from "./record";
import { bringsSecondFactor } from "./second-factor";

const A_YEAR_SECONDS = 365 * 24 * 60 * 60;

/** The last stage: the session. */
export async function finish(attempt: Attempt, recorded: Recorded, visit: Visit): Promise<Result> {
  const { intent, proof, persistent } = attempt;
  const { user, account } = recorded;
  const ways = waysOf(attempt, user.id, account?.id);
  // First, so that the session can name the remembered browser.
  if (attempt.remember) await rememberBrowser(visit, user.id, ways);
  if (intent.kind === "confirm") await keepOfferedSecret(visit, () => renewSession(visit, ways));
  if (intent.kind !== "sign-in") return { ok: true };
  const session = {
    userId: user.id,
    provider: methodOf(proof),
    accountId: account?.id,
    ways,
    providerSessionId: proof.kind === "provider" ? proof.identity.sessionId : undefined,
    persistent,
    broughtSecondFactor: bringsSecondFactor(proof, recorded.who),
    limited: await limitsSession(proof, user.id),
    claims: await sessionClaims(proof, recorded),
  };
  const askOwner = async (token: string) => Boolean(await storeToken(token, jwtArguments(proof, recorded)));
  if (!(await issueSession(visit, session, config().callbacks?.jwt && askOwner))) {
    return refuse("not_admitted", { cause: "The jwt callback returned null, or the session has ended meanwhile." });
  }
  await noteLanguageAndZone(visit, user);
  visit.setCookie("last-provider", methodOf(proof), A_YEAR_SECONDS);
  return { ok: true };
}

/** The provider's `session` claims, and those of the owner's hook. */
export async function sessionClaims(proof: Proof, { user }: Recorded): Promise<Claim[]> {
  const now = { mode: "session", updatedAt: new Date().toISOString() } as const;
  const said = proof.kind === "provider" ? proof.identity.claims.filter(({ mode }) => mode === "session") : [];
  const added = (await config().hooks.claims?.({ ...forHook(proof), user: hookUser(user) })) ?? {};
  return [
    ...said.map(({ name, value }) => ({ name, value, provider: methodOf(proof), ...now })),
    ...Object.entries(added).map(([name, value]) => ({ name, value, provider: null, ...now })),
  ];
}
