import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { config } from "@/lib/platform/config/config";
import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { endWayIn } from "@/lib/sessions/end-way-in";
import { limitOtherSessions } from "@/lib/sessions/limit-others";
import type { SignedIn } from "@/lib/sessions/load";
import { credentialSchema, descriptorOf, listPasskeys, refuseResponse } from "@/lib/sign-in/passkeys/passkey";
import { CHALLENGE_MS, expectations, offerChallenge, rpId } from "@/lib/sign-in/passkeys/passkey-challenge";
import { t } from "@/lib/texts";
import { checkRemoval, lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";
import { parseName } from "./name";

type User = SignedIn["user"];

const transport = z.enum(["ble", "cable", "hybrid", "internal", "nfc", "smart-card", "usb"]);

const attestationSchema = credentialSchema.extend({
  response: z.object({
    clientDataJSON: z.string(),
    attestationObject: z.string(),
    // Only a hint to browsers, so a list with a kind that we do not know is left out.
    transports: z.array(transport).max(transport.options.length).catch([]),
  }),
});

const handleOf = (user: User) => Buffer.from(user.id);

/** What the browser needs to make a passkey. */
export async function newPasskeyOptions(user: User, visit: Visit) {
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

async function checkAttestation(user: User, json: string, visit: Visit) {
  const response = attestationSchema.safeParse(parseJson(json)).data;
  if (!response) return refuseResponse("That is not a WebAuthn response.");
  const { verifyRegistrationResponse } = await import("@simplewebauthn/server");
  const { registrationInfo } = await verifyRegistrationResponse({ ...expectations(`add ${user.id}`, visit), response });
  if (registrationInfo?.credential.id !== response.id) return refuseResponse("The attestation does not hold.");
  return { ok: true as const, ...registrationInfo };
}

export async function addPasskey(user: User, form: { passkey: string; name: string }, visit: Visit): Promise<Result> {
  if (!config().passkeys) return refuse("passkeys_off");
  const checked = await checkAttestation(user, form.passkey, visit).catch(refuseResponse);
  if (!checked.ok) return checked;

  // The authenticator has made the passkey by now, so a bad name must not lose it.
  const name = parseName(form.name) ?? t("passkeys.defaultName");
  const { credential, credentialDeviceType, credentialBackedUp } = checked;
  const data = {
    credentialID: credential.id,
    userId: user.id,
    providerAccountId: handleOf(user).toString("base64url"),
    credentialPublicKey: Buffer.from(credential.publicKey).toString("base64url"),
    counter: credential.counter,
    credentialDeviceType,
    credentialBackedUp,
    transports: credential.transports?.join(",") || null,
    name,
  };
  return db().$transaction(async (tx): Promise<Result> => {
    await lockWaysIn(tx, user.id);
    const session = await checkSession(tx, visit);
    if (!session.ok) return session;
    const { count } = await tx.authenticator.createMany({ data, skipDuplicates: true });
    if (count === 0) return refuse("passkey_exists");
    await limitOtherSessions(tx, user.id, visit);
    await audit({ type: "passkey_added", userId: user.id, ip: visit.ip, details: { name } }, tx);
    await notify(user.email, "passkey_added", { name }, tx, { visit });
    return { ok: true };
  });
}

/** Also ends the other sessions and the attempts that rest on it. */
export function removePasskey(user: User, credentialID: string, visit: Visit): Promise<Result> {
  return removePasskeyOf(user, credentialID, { ip: visit.ip, visit });
}

/** `visit` is the user's, if it is they who ask. */
export function removePasskeyOf(
  user: Pick<User, "id" | "email">,
  credentialID: string,
  { actor, ip, visit }: { actor?: string; ip?: string | null; visit?: Visit },
): Promise<Result> {
  return db().$transaction(async (tx): Promise<Result<{ name: string }>> => {
    const waysIn = await lockWaysIn(tx, user.id);
    const session = await checkSession(tx, visit);
    if (!session.ok) return session;
    const passkey = await tx.authenticator.findUnique({ where: { credentialID, userId: user.id } });
    if (!passkey) return refuse("passkey_unknown");
    const check = checkRemoval(waysIn, { kind: "passkey", id: credentialID });
    if (!check.ok) return check;

    const name = passkey.name ?? t("passkeys.defaultName");
    await tx.authenticator.delete({ where: { credentialID } });
    await endWayIn(tx, user.id, { kind: "passkey", id: credentialID }, { except: session.id, visit });
    await audit({ type: "passkey_removed", userId: user.id, actor, ip, details: { name } }, tx);
    await notify(user.email, "passkey_removed", { name }, tx, { visit });
    return { ok: true, name };
  });
}

/** The visit's session may have been ended while its request waited for the user's row. A job's visit has none. */
async function checkSession(tx: Transaction, visit?: Visit): Promise<Result<{ id?: string }>> {
  const token = visit?.cookie("session");
  if (!token) return { ok: true };
  const session = await tx.session.findUnique({ where: { tokenHash: hashToken(token) }, select: { id: true } });
  return session ? { ok: true, ...session } : refuse("expired");
}
