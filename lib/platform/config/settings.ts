import * as z from "zod";
import { readEnvironment } from "./environment";
import { appOrigin, originPatterns, origins, proxyUrl, secret, secrets, secureUrl, urlOf } from "./values";

export const postgresUrl = urlOf(["postgres", "postgresql"], "postgres://user:password@host:5432/database");

const schema = z.object({
  AUTH_URL: appOrigin,
  AUTH_SECRET: secrets,
  AUTH_TOKEN_KEYS: secrets,
  AUTH_COOKIE_NAME: z
    .string()
    .regex(/^[\w.-]+$/, "may hold only letters, digits, dots, dashes and underscores.")
    .optional(),
  AUTH_RATE_LIMIT: z.enum(["on", "off"], "must be on or off.").default("on"),
  AUTH_ALLOWED_ORIGINS: origins.default([]),
  AUTH_PRIVATE_ORIGINS: origins.default([]),
  AUTH_REDIRECT_PROXY_URL: appOrigin.optional(),
  AUTH_PREVIEW_ORIGINS: originPatterns.default([]),
  AUTH_BREACHED_PASSWORDS_URL: secureUrl.optional(),
  DATABASE_URL: postgresUrl,
  DIRECT_URL: postgresUrl.optional(),
  DATABASE_CA: z.string().includes("-----BEGIN CERTIFICATE-----", "must be a certificate in PEM form.").optional(),
  DATABASE_POOL_SIZE: z.coerce
    .number("must be a number.")
    .int("must be a whole number.")
    .min(1, "must be 1 or more.")
    .optional(),
  SMTP_URL: urlOf(["smtp", "smtps"], "smtps://user:password@smtp.example.com").optional(),
  MAIL_FROM: z.string().includes("@", "must be an address, such as Lanyard <hello@example.com>").optional(),
  HTTPS_PROXY: proxyUrl.optional(),
  https_proxy: proxyUrl.optional(),
  HTTP_PROXY: proxyUrl.optional(),
  http_proxy: proxyUrl.optional(),
  SERVICE_API_KEY: secret.optional(),
  CRON_SECRET: z.string().min(16, "must have 16 characters or more.").optional(),
  CLIENT_IP_HEADER: z
    .string()
    .regex(/^[\w-]+$/, "must be a header's name, such as x-real-ip.")
    .optional(),
  LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent.")
    .optional(),
});

export type Settings = z.infer<typeof schema> & {
  /** Every variable, for the settings whose names depend on a provider's id. */
  environment: Record<string, string>;
};

export class SettingsError extends Error {
  constructor(problems: string[]) {
    super(`Lanyard cannot start. Fix these settings:\n${problems.map((problem) => `  - ${problem}`).join("\n")}`);
  }
}

/** Reads the settings without throwing, so that one list can name every problem. */
export function parseSettings(): { settings?: Settings; problems: string[] } {
  const { values, problems: unreadable } = readEnvironment();
  const parsed = schema.safeParse(values);
  const problems = [
    ...unreadable,
    ...(parsed.error?.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`) ?? []),
  ];
  if (values.SMTP_URL && !values.MAIL_FROM) problems.push("MAIL_FROM is not set. SMTP_URL needs a sender's address.");
  if (/^__(Host|Secure)-/i.test(values.AUTH_COOKIE_NAME ?? "") && values.AUTH_URL?.startsWith("http:")) {
    problems.push("AUTH_COOKIE_NAME has a prefix that browsers accept over https only. Remove it.");
  }
  return parsed.success && !problems.length
    ? { settings: { ...parsed.data, environment: values }, problems }
    : { problems };
}

let current: Settings | undefined;

/** Read at first use, never at import, so that a build needs no settings. */
export function settings(): Settings {
  if (current) return current;
  const parsed = parseSettings();
  if (!parsed.settings) throw new SettingsError(parsed.problems);
  current = parsed.settings;
  return current;
}

/** Makes the next use read the environment again. */
export function reloadSettings(): void {
  current = undefined;
}
