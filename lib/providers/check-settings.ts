import { config } from "@/lib/platform/config/config";
import { readEnvironment } from "@/lib/platform/config/environment";
import { scopeProblems } from "@/lib/platform/config/scope-names";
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
