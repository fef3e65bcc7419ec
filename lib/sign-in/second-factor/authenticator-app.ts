import { Secret, TOTP } from "otpauth";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { config } from "@/lib/platform/config/config";
import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { SignedIn } from "@/lib/sessions/load";
import { forgetBrowsers } from "@/lib/sessions/remembered-browser";
import { isSecondFactorRequired, readSecondFactorRule } from "@/lib/sessions/second-factor-rule";
import { t } from "@/lib/texts";
import { lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";
import { offerAnotherSecret, offeredSecret } from "./offered-secret";
import { replaceRecoveryCodes } from "./recovery-codes";
import { resetSecondFactor } from "./reset-second-factor";
import { sealAuthenticatorSecret, stepOf } from "./totp";

type User = SignedIn["user"];

/** Null while the second factor is off. */
export async function describeSecondFactor(userId: string) {
  const user = await db().user.findUnique({
    where: { id: userId },
    select: {
      authenticatorApp: { select: { passkeyOnly: true } },
      _count: { select: { recoveryCodes: true, rememberedBrowsers: { where: { expiresAt: { gt: new Date() } } } } },
    },
  });
  return user?.authenticatorApp ? { ...user._count, hasApp: !user.authenticatorApp.passkeyOnly } : null;
}

/** A key as an authenticator app takes it. */
export function keyForApp(secret: Secret, label: string): { base32: string; url: string } {
  return { base32: secret.base32, url: new TOTP({ issuer: t("common.appName"), label, secret }).toString() };
}

/** The key that a signed-in browser is offered. */
export function offeredKey(user: User, visit: Visit) {
  return keyForApp(Secret.fromHex(offeredSecret(visit)), user.email ?? user.name ?? user.id);
}

type App = { secret: string; lastStep: number };

/** Without an app, the row gets a key that nobody knows. So whatever finds the row asks for a second factor. */
function columnsOf(userId: string, app?: App) {
  const secret = sealAuthenticatorSecret(userId, app?.secret ?? new Secret().base32);
  return { secret, lastStep: app?.lastStep ?? 0, passkeyOnly: !app };
}

/** Turns the second factor on, with an app or else with the user's passkeys. It gives recovery codes, or null if it was on. */
export async function storeSecondFactor(
  tx: Transaction,
  { id: userId, email }: Pick<User, "id" | "email">,
  { app, setUpIn }: { app?: App; setUpIn?: string },
  visit: Visit,
): Promise<string[] | null> {
  const data = { userId, ...columnsOf(userId, app), setUpIn, confirmedAt: new Date() };
  const { count } = await tx.authenticatorApp.createMany({ data, skipDuplicates: true });
  if (count === 0) return null;
  await tx.user.updateMany({
    where: { id: userId, mailsCodeBeforeSetUp: true },
    data: { mailsCodeBeforeSetUp: false },
  });
  await forgetBrowsers(tx, userId);
  await audit({ type: "second_factor_on", userId, ip: visit.ip }, tx);
  await notify(email, app ? "second_factor_on" : "passkey_factor_on", {}, tx, { visit });
  return replaceRecoveryCodes(tx, userId);
}

/** Takes a right code for the offered key, and gives a new set of recovery codes. */
export async function turnOnSecondFactor(user: User, code: string, visit: Visit): Promise<Result<{ codes: string[] }>> {
  const userId = user.id;
  const { base32: secret } = offeredKey(user, visit);
  const lastStep = stepOf(secret, code);
  if (lastStep === null) return refuse("wrong_setup_code");
  const app = { secret, lastStep };

  const codes = await db().$transaction(async (tx) => {
    const besidePasskeys = { where: { userId, passkeyOnly: true }, data: columnsOf(userId, app) };
    if ((await tx.authenticatorApp.updateMany(besidePasskeys)).count > 0) {
      await audit({ type: "second_factor_on", userId, ip: visit.ip }, tx);
      await notify(user.email, "second_factor_on", {}, tx, { visit });
      return replaceRecoveryCodes(tx, userId);
    }
    const session = await tx.session.findUnique({ where: { tokenHash: hashToken(visit.cookie("session") ?? "") } });
    return storeSecondFactor(tx, user, { app, setUpIn: session?.id }, visit);
  });
  if (!codes) return refuse("second_factor_on");

  // If this session sets up an app again, it gets another key.
  offerAnotherSecret(visit);
  return { ok: true, codes };
}

/** A user who must have a second factor loses only the app, and only if a passkey can take its place. */
export function turnOffSecondFactor(user: User, visit: Visit): Promise<Result<{ keepsPasskeys?: true }>> {
  return db().$transaction(async (tx): Promise<Result<{ keepsPasskeys?: true }>> => {
    await lockWaysIn(tx, user.id);
    const { isRequired } = await readSecondFactorRule(user.id, tx);
    // A `session` claim gives a role that only the session knows of.
    if (isRequired || isSecondFactorRequired({ secondFactorRequired: false }, user.roles)) {
      return removeOnlyApp(tx, user, visit);
    }
    if (!(await resetSecondFactor(tx, user.id))) return refuse("second_factor_off");
    await audit({ type: "second_factor_off", userId: user.id, ip: visit.ip }, tx);
    await notify(user.email, "second_factor_off", {}, tx, { visit });
    return { ok: true };
  });
}

async function removeOnlyApp(tx: Transaction, { id: userId, email }: User, visit: Visit) {
  const hasPasskey = config().passkeys && (await tx.authenticator.count({ where: { userId } })) > 0;
  const change = { where: { userId, passkeyOnly: false }, data: columnsOf(userId) };
  if (!hasPasskey || (await tx.authenticatorApp.updateMany(change)).count === 0) return refuse("last_second_factor");
  await forgetBrowsers(tx, userId);
  await audit({ type: "authenticator_removed", userId, ip: visit.ip }, tx);
  await notify(email, "passkey_factor_on", {}, tx, { visit });
  return { ok: true, keepsPasskeys: true } as const;
}

export async function renewRecoveryCodes(user: User, visit: Visit): Promise<Result<{ codes: string[] }>> {
  const codes = await db().$transaction(async (tx) => {
    const made = await replaceRecoveryCodes(tx, user.id);
    if (!made) return null;
    await audit({ type: "recovery_codes_renewed", userId: user.id, ip: visit.ip }, tx);
    await notify(user.email, "recovery_codes_renewed", {}, tx, { visit });
    return made;
  });
  if (!codes) return refuse("second_factor_off");
  return { ok: true, codes };
}
