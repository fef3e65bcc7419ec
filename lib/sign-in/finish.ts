import type { Account } from "#prisma-client";
import { markKnownBrowser } from "@/lib/http/limits/known-browser";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { inBackground } from "@/lib/platform/background";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { isForeignKeyViolation } from "@/lib/platform/db/errors";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { storeToken } from "@/lib/sessions/callbacks/update";
import type { Claim } from "@/lib/sessions/claims/claims";
import { signOut } from "@/lib/sessions/end";
import { issueSession, renewSession } from "@/lib/sessions/issue";
import { loadSession } from "@/lib/sessions/read";
import { forgetBrowsers, rememberBrowser, rememberedHashOf } from "@/lib/sessions/remembered-browser";
import { isStillPassword } from "@/lib/sign-in/passwords/password";
import { keepOfferedSecret } from "@/lib/sign-in/second-factor/offered-secret";
import { noteLanguageAndZone } from "@/lib/users/language";
import { forHook, hookUser, limitsSession } from "./admit";
import { type Attempt, methodOf, type Proof, waysOf } from "./attempt";
import { endAttempt } from "./attempt-store";
import { jwtArguments } from "./jwt-arguments";
import type { Recorded } from "./record";
import { bringsSecondFactor, secondFactor } from "./second-factor";

const A_YEAR_SECONDS = 365 * 24 * 60 * 60;

const overtaken = refuse("expired", { cause: "What it rested on was removed or ended meanwhile." });

/** The last stage: the session. After a refusal, the browser is signed out and no longer remembered. */
export async function finish(attempt: Attempt, recorded: Recorded, visit: Visit): Promise<Result> {
  const before = visit.cookie("session");
  const finished = await finishUnlessOvertaken(attempt, recorded, visit).catch((error) => {
    // An error's answer carries cookies too, and this session may not have had its last check.
    if (visit.cookie("session") !== before) visit.clearCookie("session");
    throw error;
  });
  if (finished.ok) return finished;

  await signOut(visit);
  const tokenHash = rememberedHashOf(visit);
  if (tokenHash) await forgetBrowsers(db(), recorded.user.id, { only: { tokenHash } });
  return finished;
}

/** It refuses if the user has meanwhile removed the way in, or signed their other browsers out. */
async function finishUnlessOvertaken(attempt: Attempt, recorded: Recorded, visit: Visit): Promise<Result> {
  let finished: Result;
  try {
    finished = await startSession(attempt, recorded, visit);
  } catch (error) {
    await endAttempt(attempt);
    // The session's account or user is gone.
    if (isForeignKeyViolation(error)) return overtaken;
    throw error;
  }
  const wasWaiting = await endAttempt(attempt);
  const { intent, proof, pause } = attempt;
  if (!finished.ok || intent.kind === "link" || intent.kind === "connect") return finished;
  // A reset ends its own attempt, and one that waits for no user can be ended only by a second click.
  if (!wasWaiting && pause && "userId" in pause && proof.kind !== "reset") return overtaken;
  const marked = inBackground("Noting a known browser", markKnownBrowser(visit, recorded.user.id));
  const [holds] = await Promise.all([stillHolds(attempt, recorded, visit), marked]);
  return holds ? finished : overtaken;
}

/** Issues the session of a sign-in, or renews that of a confirmation. */
async function startSession(attempt: Attempt, recorded: Recorded, visit: Visit): Promise<Result> {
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

/**
 * Does all that let this browser in still exist? Ask once the session is stored, and before its cookie is sent. Whoever
 * takes access away locks its reason first and ends sessions second, so either they find the session, or this finds the
 * reason gone. FOR SHARE waits for a removal that is under way.
 */
async function stillHolds(attempt: Attempt, { who, user, account }: Recorded, visit: Visit): Promise<boolean> {
  const { intent, proof, secondFactorPasskey } = attempt;
  if (proof.kind === "password" && !(await isStillPassword(proof))) return false;
  if (proof.kind === "feature" && !(await isStillAddress(user.id, attempt.entered?.email))) return false;
  for (const id of [proof.kind === "passkey" ? proof.credentialID : undefined, secondFactorPasskey]) {
    if (id && !(await isStillPasskey(id))) return false;
  }
  // As it was first read, so that a sign-out during the checks counts too.
  if (account && !(await isStillAccount(who.kind === "account" ? who.account : account))) return false;
  if (intent.kind === "confirm" && attempt.remember && !(await loadSession(visit))) return false;
  if (attempt.setUp) return true;
  return !(rememberedHashOf(visit) && (await secondFactor(attempt, who, visit)));
}

async function isStillAddress(id: string, email = ""): Promise<boolean> {
  return (await db().$executeRaw`SELECT FROM ${table("User")} WHERE id = ${id} AND email = ${email} FOR SHARE`) > 0;
}

async function isStillPasskey(id: string): Promise<boolean> {
  return (await db().$executeRaw`SELECT FROM ${table("Authenticator")} WHERE "credentialID" = ${id} FOR SHARE`) > 0;
}

/** False once it is unlinked, or its provider has ended its sessions. */
async function isStillAccount({ id, signOuts }: Account): Promise<boolean> {
  const sql = `SELECT FROM ${table("Account")} WHERE id = $1 AND "signOuts" = $2 FOR SHARE`;
  return (await queryPrepared(sql, [id, signOuts])).length === 1;
}
