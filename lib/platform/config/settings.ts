import * as z from "zod";
import { readEnvironment } from "./environment";
import {
  appAddress,
  originPatterns,
  origins,
  privateOrigins,
  proxyUrl,
  secret,
  secrets,
  secureUrl,
  urlOf,
} from "./values";

export const postgresUrl = urlOf(["postgres", "postgresql"], "postgres://user:password@host:5432/database");

const schema = z.object({
  AUTH_URL: appAddress,
  AUTH_SECRET: secrets,
  AUTH_TOKEN_KEYS: secrets,
  AUTH_COOKIE_NAME: z
    .string()
    .regex(/^[\w.-]+$/, "may hold only letters, digits, dots, dashes and underscores.")
    .optional(),
  AUTH_RATE_LIMIT: z.enum(["on", "off"], "must be on or off.").default("on"),
  AUTH_ALLOWED_ORIGINS: origins.default([]),
  AUTH_PRIVATE_ORIGINS: privateOrigins.default([]),
  AUTH_REDIRECT_PROXY_URL: appAddress.optional(),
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

export type Settings = Omit<z.infer<typeof schema>, "AUTH_URL" | "AUTH_REDIRECT_PROXY_URL"> & {
  /** Its origin alone, as a browser's `Origin` header has it. */
  AUTH_URL: string;
  AUTH_REDIRECT_PROXY_URL?: string;
  /** The path of AUTH_URL, which is Next.js's `basePath`, or "". */
  basePath: string;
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
  problems.push(...wrongBasePaths(values));
  if (!parsed.success || problems.length > 0) return { problems };

  const { AUTH_URL: app, AUTH_REDIRECT_PROXY_URL: staging } = parsed.data;
  const urls = { AUTH_URL: app.origin, AUTH_REDIRECT_PROXY_URL: staging?.origin, basePath: app.basePath };
  return { settings: { ...parsed.data, ...urls, environment: values }, problems };
}

/** withLanyard writes Next.js's `basePath` into the build. The worker and the commands have only AUTH_URL to go by. */
function wrongBasePaths(values: Record<string, string>): string[] {
  const basePath = process.env.LANYARD_BASE_PATH;
  return ["AUTH_URL", "AUTH_REDIRECT_PROXY_URL"].flatMap((name) => {
    const given = appAddress.safeParse(values[name]).data;
    if (!given || basePath === undefined || given.basePath === basePath) return [];
    return `${name} must be ${given.origin}${basePath}, since basePath in next.config.ts is ${basePath || "not set"}.`;
  });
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
