import { isDeepStrictEqual } from "node:util";
import { config } from "@/lib/platform/config/config";
import type { JsonObject } from "@/lib/platform/config/types";
import type { FeatureKeys } from "@/lib/sessions/feature-keys";
import { loadSessionByToken, type SignedIn } from "@/lib/sessions/load";
import { runOwnersJwt, runSession } from "@/lib/sessions/read";
import type { BaseToken, Session } from "@/lib/sessions/shape";
import { changeStored, type Stored } from "@/lib/sessions/stored-keys";
import { jwt } from "./callbacks";
import type { Occasion } from "./types";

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

/** These are read afresh each time, so they are never stored, and nor are the features'. `name` has a place of its own. */
const OUR_KEYS: Record<Exclude<keyof BaseToken, keyof FeatureKeys>, true> = {
  sub: true,
  name: true,
  email: true,
  picture: true,
  roles: true,
  provider: true,
  claims: true,
  staleClaims: true,
  impersonator: true,
  accessToken: true,
  accessTokenExpires: true,
  tokenError: true,
  expires: true,
};

function ownKeys(token: object, { ofFeatures = {} }: SignedIn): JsonObject {
  const own = Object.entries(token).filter(([key]) => !Object.hasOwn(OUR_KEYS, key) && !Object.hasOwn(ofFeatures, key));
  return JSON.parse(JSON.stringify(Object.fromEntries(own)));
}
