import { Secret, TOTP } from "otpauth";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import type { SignedIn } from "@/lib/sessions/load";
import { forgetBrowsers } from "@/lib/sessions/remembered-browser";
import { t } from "@/lib/texts";
import { audit } from "@/lib/users/audit/audit";
import { offerAnotherSecret, offeredSecret } from "./offered-secret";
import { replaceRecoveryCodes } from "./recovery-codes";
import { resetSecondFactor } from "./reset-second-factor";
import { sealAuthenticatorSecret, stepOf } from "./totp";

type User = SignedIn["user"];

/** Null while the second factor is off. */
export async function describeSecondFactor(userId: string) {
  const user = await db().user.findFirst({
    where: { id: userId, authenticatorApp: { isNot: null } },
    select: {
      _count: { select: { recoveryCodes: true, rememberedBrowsers: { where: { expiresAt: { gt: new Date() } } } } },
    },
  });
  return user?._count ?? null;
}

/** The key that a signed-in browser is offered. */
export function offeredKey(user: User, visit: Visit): { base32: string; url: string } {
  const secret = Secret.fromHex(offeredSecret(visit));
  const label = user.email ?? user.name ?? user.id;
  return { base32: secret.base32, url: new TOTP({ issuer: t("common.appName"), label, secret }).toString() };
}

/** Takes a right code for the offered key, and gives the first recovery codes. */
export async function turnOnSecondFactor(user: User, code: string, visit: Visit): Promise<Result<{ codes: string[] }>> {
  const userId = user.id;
  const { base32 } = offeredKey(user, visit);
  const lastStep = stepOf(base32, code);
  if (lastStep === null) return refuse("wrong_setup_code");

  const codes = await db().$transaction(async (tx) => {
    const session = await tx.session.findUnique({ where: { tokenHash: hashToken(visit.cookie("session") ?? "") } });
    const data = { userId, secret: sealAuthenticatorSecret(userId, base32), lastStep, setUpIn: session?.id };
    const { count } = await tx.authenticatorApp.createMany({ data, skipDuplicates: true });
    if (count === 0) return null;
    await forgetBrowsers(tx, userId);
    await audit({ type: "second_factor_on", userId, ip: visit.ip }, tx);
    await notify(user.email, "second_factor_on", {}, tx, { visit });
    return replaceRecoveryCodes(tx, userId);
  });
  if (!codes) return refuse("second_factor_on");

  // If this session sets up an app again, it gets another key.
  offerAnotherSecret(visit);
  return { ok: true, codes };
}

export async function turnOffSecondFactor(user: User, visit: Visit): Promise<Result> {
  const wasOn = await db().$transaction(async (tx) => {
    if (!(await resetSecondFactor(tx, user.id))) return false;
    await audit({ type: "second_factor_off", userId: user.id, ip: visit.ip }, tx);
    await notify(user.email, "second_factor_off", {}, tx, { visit });
    return true;
  });
  if (!wasOn) return refuse("second_factor_off");
  return { ok: true };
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
