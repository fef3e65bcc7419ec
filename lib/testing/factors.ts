import { Secret, TOTP } from "otpauth";
import { db } from "@/lib/platform/db/client";
import { hashRecoveryCodes } from "@/lib/sign-in/second-factor/recovery-codes";
import { sealAuthenticatorSecret } from "@/lib/sign-in/second-factor/totp";

/** What an authenticator app with this key shows, `steps` of 30 seconds from now. */
export function totpCode(base32: string, steps = 0): string {
  return TOTP.generate({ secret: Secret.fromBase32(base32), timestamp: Date.now() + steps * 30_000 });
}

/** Turns a user's second factor on, as an import would. */
export async function giveAuthenticator(userId: string, recoveryCodes: string[] = []) {
  const { base32 } = new Secret();
  const { recoveryKey, hashes } = hashRecoveryCodes(userId, recoveryCodes);
  const secret = sealAuthenticatorSecret(userId, base32);
  await db().authenticatorApp.create({ data: { userId, secret, recoveryKey } });
  await db().recoveryCode.createMany({ data: hashes.map((hash) => ({ userId, hash })) });

  const code = (steps = 0) => totpCode(base32, steps);
  const near = [-2, -1, 0, 1, 2].map(code);
  return { base32, code, wrongCode: ["000000", "111111"].find((each) => !near.includes(each)) };
}
