import { refusalJson } from "@/lib/http/json-answer";
import { clientOf } from "@/lib/http/limits/by-ip";
import { defineLimit } from "@/lib/http/limits/limit";
import { noteOnce, takeOnce } from "@/lib/http/limits/one-time";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { settings } from "@/lib/platform/config/settings";
import { randomToken } from "@/lib/platform/crypto/random";
import { translatorFor } from "@/lib/texts";

export const CHALLENGE_MS = 5 * 60_000;

const COOKIE = "passkey";

const challengesByIp = defineLimit({ name: "passkey-challenges-ip", on: "requests", max: 60, minutes: 5 });
/** A page asks for these by itself. They are counted apart, so that page views cannot use up the button's. */
const autofillsByIp = defineLimit({ name: "passkey-autofills-ip", on: "requests", max: 300, minutes: 5 });

/** Passkeys belong to the host of AUTH_URL, and work on no other. */
export const rpId = () => new URL(settings().AUTH_URL).hostname;

/** `sign-in`, or `add <user id>`. */
type Purpose = "sign-in" | `add ${string}`;

const nameOf = (purpose: Purpose, browser: string, challenge: string) =>
  JSON.stringify(["passkey", purpose, browser, challenge]);

/** Makes the challenge in these options good once, in this browser and for this purpose. */
export async function offerChallenge<Options extends { challenge: string }>(
  purpose: Purpose,
  options: Options,
  visit: Visit,
  { autofill = false } = {},
): Promise<Result<{ options: Options }>> {
  if (!config().passkeys) return refuse("passkeys_off");
  const allowed = await (autofill ? autofillsByIp : challengesByIp).spend(await clientOf(visit));
  if (!allowed.ok) return allowed;

  const browser = visit.cookie(COOKIE) ?? randomToken();
  visit.setCookie(COOKIE, browser, CHALLENGE_MS / 1000);
  await noteOnce(nameOf(purpose, browser, options.challenge), new Date(Date.now() + CHALLENGE_MS));
  return { ok: true, options };
}

/** What a route answers to the script in lib/ui/passkey-prompt.tsx, which shows a refusal's message. */
export async function optionsAnswer(offered: Result<{ options: object }>, { locale }: Visit): Promise<Response> {
  return offered.ok ? Response.json(offered.options) : refusalJson(403, offered, {}, await translatorFor(locale));
}

/** What a response must match. Checking it uses up the challenge. */
export function expectations(purpose: Purpose, visit: Visit) {
  return {
    expectedChallenge: (challenge: string) => takeOnce(nameOf(purpose, visit.cookie(COOKIE) ?? "", challenge)),
    expectedOrigin: settings().AUTH_URL,
    expectedRPID: rpId(),
    // Without it, a passkey still counts as one factor.
    requireUserVerification: false,
  };
}
