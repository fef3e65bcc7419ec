import { config } from "@/lib/platform/config/config";
import { readEnvironment } from "@/lib/platform/config/environment";
import { parseSettings, SettingsError } from "@/lib/platform/config/settings";
import { featureProblems } from "@/lib/platform/features";
import { parseProviders } from "./registry";

export function settingsProblems(): string[] {
  const { values } = readEnvironment();
  const lacksSender = config().mailService && !values.SMTP_URL && !values.MAIL_FROM;
  const ofMail = lacksSender ? ["MAIL_FROM is not set. The mailService needs a sender's address."] : [];
  const ofConfig = [...featureProblems(), ...scopeProblems(config().scopes), ...callbackProblems()];
  return [...parseSettings().problems, ...ofMail, ...parseProviders(values).problems, ...ofConfig];
}

/** Lanyard's own, and those that OpenID Connect gives a meaning. */
const TAKEN = /^(profile|email|roles|claims|openid|offline_access|provider:.*)$/;

/** What is wrong with the names in `scopes`. RFC 6749 §3.3 allows no space, quote or backslash in one. */
export function scopeProblems(scopes: object = {}): string[] {
  return Object.keys(scopes).flatMap((name) => {
    const where = `The scope "${name}" in lanyard.config.ts`;
    if (TAKEN.test(name)) return `${where} is one of Lanyard's own.`;
    return /^[\w:./-]{1,64}$/.test(name) ? [] : `${where} must be 1 to 64 letters, digits or any of _ : . / -`;
  });
}

/** `next dev` checks no types, and a callback that never runs would let in those whom it refuses. */
function callbackProblems(): string[] {
  const instead = { signIn: "hooks.admit", redirect: "AUTH_ALLOWED_ORIGINS" };
  return Object.entries(instead)
    .filter(([name]) => name in (config().callbacks ?? {}))
    .map(([name, other]) => `Lanyard does not run callbacks.${name} in lanyard.config.ts. Use ${other} instead.`);
}

/** Stops the process with one list of all that is wrong, the app's settings and the providers' alike. */
export function exitOnWrongSettings(): void {
  const problems = settingsProblems();
  if (problems.length === 0) return;
  console.error(new SettingsError(problems).message);
  process.exit(1);
}
