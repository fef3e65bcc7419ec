import * as z from "zod";
import type { Prisma } from "#prisma-client";
import { parseJson } from "@/lib/http/json";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { config } from "@/lib/platform/config/config";
import type { Transaction } from "@/lib/platform/db/client";
import { limitOtherSessions } from "@/lib/sessions/limit-others";
import { t } from "@/lib/texts";
import { audit } from "@/lib/users/audit/audit";
import { parseName } from "@/lib/users/name";
import { credentialSchema, descriptorOf, listPasskeys, refuseResponse } from "./passkey";
import { CHALLENGE_MS, expectations, offerChallenge, rpId } from "./passkey-challenge";

const transport = z.enum(["ble", "cable", "hybrid", "internal", "nfc", "smart-card", "usb"]);

const attestationSchema = credentialSchema.extend({
  response: z.object({
    clientDataJSON: z.string(),
    attestationObject: z.string(),
    // Only a hint to browsers, so a list with a kind that we do not know is left out.
    transports: z.array(transport).max(transport.options.length).catch([]),
  }),
});

/** Whom a passkey is made for. A newcomer has no id yet, and gives that of their attempt. */
type Maker = { id: string; name?: string | null; email?: string | null };

/** A row of Authenticator, less its user. */
export type NewPasskey = Omit<Prisma.AuthenticatorCreateManyInput, "userId"> & { name: string };

const handleOf = (user: Maker) => Buffer.from(user.id);

/** What the browser needs to make a passkey. */
export async function newPasskeyOptions(user: Maker, visit: Visit) {
  const { generateRegistrationOptions } = await import("@simplewebauthn/server");
  const options = await generateRegistrationOptions({
    rpID: rpId(),
    rpName: t("common.appName"),
    userID: handleOf(user),
    userName: user.email ?? user.name ?? user.id,
    userDisplayName: user.name ?? undefined,
    timeout: CHALLENGE_MS,
    excludeCredentials: (await listPasskeys(user.id)).map(descriptorOf),
    // Signing in asks for no name first, so the authenticator itself must know whose the passkey is.
    authenticatorSelection: { residentKey: "required", userVerification: "preferred" },
  });
  return offerChallenge(`add ${user.id}`, options, visit);
}

async function checkAttestation(user: Maker, json: string, visit: Visit) {
  const response = attestationSchema.safeParse(parseJson(json)).data;
  if (!response) return refuseResponse("That is not a WebAuthn response.");
  const { verifyRegistrationResponse } = await import("@simplewebauthn/server");
  const { registrationInfo } = await verifyRegistrationResponse({ ...expectations(`add ${user.id}`, visit), response });
  if (registrationInfo?.credential.id !== response.id) return refuseResponse("The attestation does not hold.");
  return { ok: true as const, ...registrationInfo };
}

/** Checks the browser's response, and stores nothing. */
export async function proveNewPasskey(
  user: Maker,
  form: { passkey: string; name: string },
  visit: Visit,
): Promise<Result<{ passkey: NewPasskey }>> {
  if (!config().passkeys) return refuse("passkeys_off");
  const checked = await checkAttestation(user, form.passkey, visit).catch(refuseResponse);
  if (!checked.ok) return checked;

  // The authenticator has made the passkey by now, so a bad name must not lose it.
  const name = parseName(form.name) ?? t("passkeys.defaultName");
  const { credential, credentialDeviceType, credentialBackedUp } = checked;
  const passkey = {
    credentialID: credential.id,
    providerAccountId: handleOf(user).toString("base64url"),
    credentialPublicKey: Buffer.from(credential.publicKey).toString("base64url"),
    counter: credential.counter,
    credentialDeviceType,
    credentialBackedUp,
    transports: credential.transports?.join(",") || null,
    name,
  };
  return { ok: true, passkey };
}

/** Lock the user's ways in first. */
export async function storePasskey(
  tx: Transaction,
  user: { id: string; email: string | null },
  passkey: NewPasskey,
  visit: Visit,
): Promise<Result> {
  const { name } = passkey;
  const { count } = await tx.authenticator.createMany({ data: { ...passkey, userId: user.id }, skipDuplicates: true });
  if (count === 0) return refuse("passkey_exists");
  await limitOtherSessions(tx, user.id, visit);
  await audit({ type: "passkey_added", userId: user.id, ip: visit.ip, details: { name } }, tx);
  await notify(user.email, "passkey_added", { name }, tx, { visit });
  return { ok: true };
}
