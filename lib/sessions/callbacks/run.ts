import { isDeepStrictEqual } from "node:util";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import type { JsonObject } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { endSomeSessions } from "@/lib/sessions/end";
import { endImpersonations } from "@/lib/sessions/end-impersonation";
import { loadSessionByToken, type SignedIn } from "@/lib/sessions/load";
import type { BaseToken, Session, Token } from "@/lib/sessions/shape";
import { changeStored, type Stored } from "@/lib/sessions/stored-keys";
import { jwt, OUR_KEYS, session } from "./callbacks";
import type { Occasion } from "./types";

/** Every guard's session. Null for a stranger, and if the owner's `jwt` callback ends the session. */
export async function loadSession(visit: Visit): Promise<SignedIn | null> {
  const cookie = visit.cookie("session");
  const signedIn = cookie ? await loadSessionByToken(cookie) : null;
  return signedIn && config().callbacks?.jwt && !(await tokenOf(signedIn)) ? null : signedIn;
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

async function runSession(token: BaseToken): Promise<Session> {
  const { callbacks } = config();
  if (!callbacks?.session) return (await session(token)) as Session;
  // Guards read the same roles and claims, so the callback must not be able to change them in place.
  const copy = { ...token, roles: structuredClone(token.roles), claims: structuredClone(token.claims) } as Token;
  const ours = (await session(copy)) as Session;
  return ((await callbacks.session({ session: ours, token: copy })) ?? ours) as Session;
}

/** `update(data)`. Null if the browser is not signed in, or the owner's callback has ended its session. */
export async function updateSession(cookie: string | undefined, data: unknown): Promise<Session | null> {
  const signedIn = cookie ? await storeToken(cookie, { trigger: "update", session: data }) : null;
  return signedIn && runSession(await jwt(signedIn));
}

/** A sign-in or an update: runs the `jwt` callbacks, and stores what the owner's has changed. */
export async function storeToken(cookie: string, occasion: Occasion): Promise<SignedIn | null> {
  const signedIn = await loadSessionByToken(cookie);
  // While an administrator impersonates, the cookie's row is their own.
  if (!signedIn || signedIn.impersonator || !config().callbacks?.jwt) return signedIn;
  const before = await jwt(signedIn);
  const after = await runOwnersJwt(signedIn, before, occasion);
  if (!after) return null;

  // Only the difference is applied, so simultaneous updates keep each other's keys.
  const [was, is] = [ownKeys(before, signedIn), ownKeys(after, signedIn)];
  const { name = before.name } = after;
  const stored = await changeStored(cookie, (latest): Stored => {
    const kept = Object.entries(latest.keys).filter(([key]) => Object.hasOwn(is, key) || !Object.hasOwn(was, key));
    const changed = Object.entries(is).filter(([key, value]) => !isDeepStrictEqual(value, was[key]));
    const isRenamed = name !== before.name && (name === null || typeof name === "string");
    return {
      keys: Object.fromEntries([...kept, ...changed]),
      name: isRenamed ? { value: name, instead: signedIn.user.name } : latest.name,
    };
  });
  return stored && { ...signedIn, stored };
}

async function runOwnersJwt({ id, user, impersonator }: SignedIn, token: BaseToken, occasion: Occasion) {
  const copy = structuredClone(token) as Token;
  const result = await config().callbacks?.jwt?.({ token: copy, ...occasion });
  // A callback that forgets to return must not sign everybody out.
  if (result !== null) return (result ?? copy) as Partial<BaseToken>;
  if (impersonator) await endImpersonations({ userId: impersonator.id, impersonatedId: user.id });
  else await endSomeSessions(db(), user.id, { id });
  return null;
}

function ownKeys(token: object, { ofFeatures = {} }: SignedIn): JsonObject {
  const own = Object.entries(token).filter(([key]) => !Object.hasOwn(OUR_KEYS, key) && !Object.hasOwn(ofFeatures, key));
  return JSON.parse(JSON.stringify(Object.fromEntries(own)));
}
