// What a waiting request needs of its user, and their answer.

import { decodeJwt } from "jose";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl, refuse } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { isRecent } from "@/lib/sessions/access";
import type { SignedIn } from "@/lib/sessions/load";
import { allow, asksForMore, needsConsent } from "./consents";
import { CONSENT_PAGE, CONTINUE_ROUTE, DEVICE_PAGE } from "./paths";
import { toSeconds } from "./records";
import { findWaiting, type Waiting } from "./requests";
import { isBasicScope } from "./scopes";

/** A token would outlast an impersonation, and open more than a limited session does. */
export const mayConsent = ({ impersonator, limited }: SignedIn) => !impersonator && !limited;

/** OpenID Connect Core §3.1.2.1. A sign-in since the request is new enough, however long it took. */
function isTooOld({ authenticatedAt }: SignedIn, { record, payload: { params } }: Waiting): boolean {
  if (authenticatedAt >= record.createdAt) return false;
  return prompts(params).includes("login") || Date.now() - authenticatedAt.getTime() > Number(params.max_age) * 1000;
}

/** An app's tokens outlast the session and a change of password, as a key does. So an old session adds no stranger's app. */
async function mustConfirm(signedIn: SignedIn, { asked, payload }: Waiting): Promise<boolean> {
  if (payload.result || asked.client.kind === "owner" || isRecent(signedIn)) return false;
  return asksForMore(signedIn.user.id, asked);
}

const prompts = (params: Record<string, unknown>) => String(params.prompt).split(" ");

export type Step = { kind: "elsewhere"; url: string } | { kind: "ready"; waiting: Waiting; signedIn: SignedIn };

export async function findStep(
  request: string,
  signedIn: SignedIn | null,
  visit: Visit,
  { isDenial = false } = {},
): Promise<Step> {
  const back = withQuery(CONTINUE_ROUTE, { request });
  const elsewhere = (url: string): Step => ({ kind: "elsewhere", url });
  if (!signedIn) return elsewhere(withReturnTo(lanyardPath("/sign-in"), back));

  const waiting = await findWaiting(request, visit);
  const isAnothers = (userId?: string | null) => userId && userId !== signedIn.user.id;
  if (!waiting || isAnothers(waiting.record.enteredBy)) return elsewhere(expiredUrl());
  if (isDenial || waiting.payload.result?.error) return { kind: "ready", waiting, signedIn };

  const confirm = elsewhere(withReturnTo(lanyardPath("/confirm"), back));
  if (!mayConsent(signedIn) || isTooOld(signedIn, waiting)) return confirm;
  if (isAnothers(waiting.payload.result?.login?.accountId)) return elsewhere(expiredUrl());
  if (await mustConfirm(signedIn, waiting)) return confirm;
  return { kind: "ready", waiting, signedIn };
}

export const expiredUrl = () => refusalUrl(CONSENT_PAGE, refuse("app_request_expired"));

/** oidc-provider has verified `id_token_hint`, but does not compare it with a user who signs in afterwards. */
function isForAnotherUser({ user }: SignedIn, { payload: { params } }: Waiting): boolean {
  return typeof params.id_token_hint === "string" && decodeJwt(params.id_token_hint).sub !== user.id;
}

export async function mustAsk(signedIn: SignedIn, waiting: Waiting): Promise<boolean> {
  if (waiting.uid && isForAnotherUser(signedIn, waiting)) return false;
  return prompts(waiting.payload.params).includes("consent") || needsConsent(signedIn.user.id, waiting.asked);
}

export type Choice = { isAllowed: boolean; unticked?: string[] };

/** Gives the URL to go on to. Of two answers to one request, the first counts. */
export async function answerRequest(request: string, choice: Choice, signedIn: SignedIn | null, visit: Visit) {
  const step = await findStep(request, signedIn, visit, { isDenial: !choice.isAllowed });
  if (step.kind === "elsewhere") return step.url;
  const waiting = without(choice.unticked ?? [], step.waiting);
  const isAllowed = choice.isAllowed && waiting.asked.scopes.length > 0;
  const isFirst = !waiting.payload.result && (await writeAnswer(waiting, step.signedIn, visit, isAllowed));
  if (waiting.uid) return withQuery(CONTINUE_ROUTE, { request });
  return isFirst ? noticeUrl(DEVICE_PAGE, isAllowed ? "device_allowed" : "device_denied") : expiredUrl();
}

/** The request as if the client had not asked for these scopes. */
function without(unticked: string[], waiting: Waiting): Waiting {
  const { asked, payload } = waiting;
  const declined = asked.scopes.filter((scope) => unticked.includes(scope) && !isBasicScope(scope));
  const scopes = asked.scopes.filter((scope) => !declined.includes(scope));
  const params = { ...payload.params, scope: scopes.join(" ") };
  return { ...waiting, asked: { ...asked, scopes, declined }, payload: { ...payload, params } };
}

class TooLate extends Error {}

/** Writes the answer where oidc-provider looks for it. False if another came first, or the session has just ended. */
export async function writeAnswer(waiting: Waiting, signedIn: SignedIn, visit: Visit, isAllowed: boolean) {
  const { record, asked } = waiting;
  const isWrongUser = waiting.uid && isForAnotherUser(signedIn, waiting);
  async function write(tx: Transaction) {
    const grantId = isAllowed && !isWrongUser ? await allow(tx, signedIn, asked, visit) : undefined;
    if (grantId === null) throw new TooLate();
    const error = isWrongUser ? "login_required" : "access_denied";
    const answer = grantId ? allowed(waiting, signedIn, grantId) : refused(waiting, error);
    const { count } = await tx.oAuthRecord.updateMany({
      where: { hash: record.hash, payload: record.payload },
      // Without `session`, it may be finished by a user who signed in after it began.
      data: {
        payload: JSON.stringify({ ...waiting.payload, session: undefined, ...answer }),
        userCode: null,
        anonymous: false,
        authorizationId: waiting.uid ? undefined : grantId,
      },
    });
    if (count === 0) throw new TooLate();
  }
  try {
    await db().$transaction(write);
    return true;
  } catch (thrown) {
    if (thrown instanceof TooLate) return false;
    throw thrown;
  }
}

function allowed({ uid, asked: { scopes, resources } }: Waiting, signedIn: SignedIn, grantId: string) {
  const [accountId, authTime] = [signedIn.user.id, toSeconds(signedIn.authenticatedAt)];
  if (uid) return { result: { login: { accountId, ts: authTime }, consent: { grantId } } };
  const resource = resources.length > 1 ? resources : resources[0];
  return { accountId, authTime, grantId, scope: scopes.join(" "), resource };
}

const refused = ({ uid }: Waiting, error: string) => (uid ? { result: { error } } : { error });
