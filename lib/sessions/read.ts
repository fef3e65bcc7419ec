import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { jwt, session } from "@/lib/sessions/callbacks/callbacks";
import type { Occasion } from "@/lib/sessions/callbacks/types";
import { endSomeSessions } from "./end";
import { endImpersonations } from "./end-impersonation";
import { loadSessionByToken, type SignedIn } from "./load";
import type { BaseToken, Session, Token } from "./shape";

/** Every guard's session. Null for a stranger, and if the owner's `jwt` callback ends the session. */
export async function loadSession(visit: Visit): Promise<SignedIn | null> {
  const cookie = visit.cookie("session");
  const signedIn = cookie ? await loadSessionByToken(cookie) : null;
  return signedIn && config().callbacks?.jwt && !(await tokenOf(signedIn)) ? null : signedIn;
}

/** What the owner's code gets: the session as the callbacks have shaped it. */
export async function readSession(visit: Visit): Promise<Session | null> {
  const signedIn = await loadSession(visit);
  return signedIn && buildSession(signedIn);
}

/** The same steps as Auth.js's session action, without a request to parse and a cookie to write. */
export async function buildSession(signedIn: SignedIn): Promise<Session | null> {
  const token = await tokenOf(signedIn);
  return token && runSession(token);
}

const tokens = new WeakMap<SignedIn, Promise<BaseToken | null>>();

/** The `jwt` callbacks run once for each read. */
function tokenOf(signedIn: SignedIn): Promise<BaseToken | null> {
  const token = tokens.get(signedIn) ?? readToken(signedIn);
  tokens.set(signedIn, token);
  return token;
}

/** Null if the owner's callback has ended the session. */
async function readToken(signedIn: SignedIn): Promise<BaseToken | null> {
  const ours = await jwt(signedIn);
  if (!config().callbacks?.jwt) return ours;
  const theirs = await runOwnersJwt(signedIn, ours, {});
  return theirs && { ...ours, ...theirs };
}

export async function runSession(token: BaseToken): Promise<Session> {
  const { callbacks } = config();
  if (!callbacks?.session) return (await session(token)) as Session;
  // Guards read the same roles and claims, so the callback must not be able to change them in place.
  const copy = { ...token, roles: structuredClone(token.roles), claims: structuredClone(token.claims) } as Token;
  const ours = (await session(copy)) as Session;
  return ((await callbacks.session({ session: ours, token: copy })) ?? ours) as Session;
}

export async function runOwnersJwt({ id, user, impersonator }: SignedIn, token: BaseToken, occasion: Occasion) {
  const copy = structuredClone(token) as Token;
  const result = await config().callbacks?.jwt?.({ token: copy, ...occasion });
  // A callback that forgets to return must not sign everybody out.
  if (result !== null) return (result ?? copy) as Partial<BaseToken>;
  if (impersonator) await endImpersonations({ userId: impersonator.id, impersonatedId: user.id });
  else await endSomeSessions(db(), user.id, { id });
  return null;
}
