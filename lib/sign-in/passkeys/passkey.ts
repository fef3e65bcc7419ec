import type { AuthenticatorTransportFuture } from "@simplewebauthn/server";
import * as z from "zod";
import type { Authenticator } from "#prisma-client";
import { parseJson } from "@/lib/http/json";
import { type Refusal, type Result, refuse } from "@/lib/http/refusal";
import { type Visit, whoTried } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { audit } from "@/lib/users/audit/audit";
import { CHALLENGE_MS, expectations, offerChallenge, rpId } from "./passkey-challenge";

/** WebAuthn §5.1: what every response from a passkey has, as JSON. An id has at most 1,023 bytes. */
export const credentialSchema = z.object({
  id: z.base64url().max(1_366),
  rawId: z.string(),
  type: z.literal("public-key"),
  clientExtensionResults: z.object({}).default({}),
});

const assertionSchema = credentialSchema.extend({
  response: z.object({
    clientDataJSON: z.string(),
    authenticatorData: z.string(),
    signature: z.string(),
    userHandle: z
      .string()
      .nullish()
      .transform((handle) => handle || undefined),
  }),
});

export function listPasskeys(userId: string): Promise<Authenticator[]> {
  return db().authenticator.findMany({ where: { userId }, orderBy: { createdAt: "asc" } });
}

/** How options name a passkey to the browser. */
export function descriptorOf({ credentialID, transports }: Authenticator) {
  return { id: credentialID, transports: transports?.split(",") as AuthenticatorTransportFuture[] | undefined };
}

/** What the browser needs to use a passkey: one of this user's, or else any that it has for this site. */
export async function passkeyOptions(visit: Visit, userId?: string, { autofill = false } = {}) {
  const { generateAuthenticationOptions } = await import("@simplewebauthn/server");
  const options = await generateAuthenticationOptions({
    rpID: rpId(),
    timeout: CHALLENGE_MS,
    userVerification: "preferred",
    allowCredentials: userId ? (await listPasskeys(userId)).map(descriptorOf) : undefined,
  });
  return offerChallenge("sign-in", options, visit, { autofill });
}

/** The library throws at a bad response. A lost database, met while it checks the challenge, is not one. */
export function refuseResponse(cause: unknown): Refusal {
  if (isDatabaseDown(cause)) throw cause;
  return refuse("passkey_refused", { cause });
}

/** Whose passkey made this response. `verified` says that it also checked a PIN or a fingerprint. */
export async function provePasskey(
  json: string,
  visit: Visit,
): Promise<Result<{ userId: string; credentialID: string; verified: boolean }>> {
  if (!config().passkeys) return refuse("passkeys_off");
  const assertion = assertionSchema.safeParse(parseJson(json)).data;
  if (!assertion) return refuse("passkey_refused", { cause: "That is not a WebAuthn response." });
  const passkey = await db().authenticator.findUnique({ where: { credentialID: assertion.id } });
  // No audit event: nothing limits this path, so a stranger could fill the table.
  if (!passkey) return refuse("passkey_unknown", { cause: whoTried(undefined, visit) });

  const { userId, credentialID } = passkey;
  const checked = await checkAssertion(assertion, passkey, visit).catch(refuseResponse);
  if (checked.ok) return { ...checked, userId, credentialID };
  await audit({ type: "sign_in_refused", userId, method: "passkey", ip: visit.ip, details: { error: checked.error } });
  return checked;
}

async function checkAssertion(
  assertion: z.infer<typeof assertionSchema>,
  passkey: Authenticator,
  visit: Visit,
): Promise<Result<{ verified: boolean }>> {
  // WebAuthn §7.2, step 6. An imported passkey keeps the old app's handle, which is blank if that app never stored it.
  const [given, stored] = [assertion.response.userHandle, passkey.providerAccountId];
  if (given && stored && given !== stored) return refuseResponse("The user handle is another's.");

  const { verifyAuthenticationResponse } = await import("@simplewebauthn/server");
  const { verified, authenticationInfo: info } = await verifyAuthenticationResponse({
    ...expectations("sign-in", visit),
    response: assertion,
    credential: {
      id: passkey.credentialID,
      publicKey: new Uint8Array(Buffer.from(passkey.credentialPublicKey, "base64url")),
      counter: Number(passkey.counter),
    },
  });
  if (!verified) return refuseResponse("The signature is wrong.");

  const { count } = await db().authenticator.updateMany({
    where: { credentialID: passkey.credentialID, counter: { lte: info.newCounter } },
    data: { counter: info.newCounter, credentialBackedUp: info.credentialBackedUp, lastUsedAt: new Date() },
  });
  if (count === 0) return refuseResponse("The passkey was removed, or its counter has moved on.");
  return { ok: true, verified: info.userVerified };
}
