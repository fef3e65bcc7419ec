// The entries of `providers` and `presets` in lanyard.config.ts, before any is turned on.
import type { OAuthConfig } from "@auth/core/providers";
import type { AuthJsProvider } from "@/lib/platform/config/types";
import { type DefinedProvider, isDefinedProvider } from "./define";

export type AuthJsConfig = OAuthConfig<unknown>;

export type Entry = {
  /** The id here, which settings, accounts and claims use. */
  id: string;
  /** The id in Auth.js. */
  authJsId: string;
  /** Its id before the owner gave it another. Auth.js names the settings after this one. */
  stockId: string;
  /** What the owner wrote, as opposed to what the provider brings. */
  options: Record<string | symbol, unknown>;
  /** Its configuration, with these options if it is a function. */
  configure(options: object): AuthJsConfig;
};

/** Auth.js's ids for providers that are built in under another. */
export const RENAMED: Record<string, string> = { "microsoft-entra-id": "microsoft", "azure-ad": "microsoft" };

const INSTEAD: Record<string, string> = {
  credentials: "Lanyard checks passwords itself: remove it, and set `passwords: true`.",
  email: "Lanyard mails codes, never links: remove it, and set SMTP_URL and MAIL_FROM.",
  webauthn: "Lanyard has passkeys of its own: remove it, and set `passkeys: true`.",
};

/** An id as our settings spell it: `azure-ad-b2c` is AUTH_AZURE_AD_B2C_ID. */
export const plainId = (id: string) => id.toLowerCase().replace(/\W/g, "_");

export const entryProblem = (name: string, problem: string) => `${name} in lanyard.config.ts ${problem}`;

export function readEntries(listed: (AuthJsProvider | DefinedProvider)[], problems: string[]): Entry[] {
  const entries: Entry[] = [];
  const ids = new Set<string>();
  for (const [index, provider] of listed.entries()) {
    const entry = isDefinedProvider(provider) ? provider : readEntry(provider);
    const report = (problem: string) => problems.push(entryProblem(`providers[${index}]`, problem));
    if (typeof entry === "string") report(entry);
    else if (ids.has(entry.id)) report(`is a second "${entry.id}". Give it another \`id\`.`);
    else {
      ids.add(entry.id);
      if (!isDefinedProvider(entry)) entries.push(entry);
    }
  }
  return entries;
}

/** The entry, or what is wrong with it. */
function readEntry(provider: AuthJsProvider): Entry | string {
  const configure = (options: object) =>
    (typeof provider === "function" ? provider(options) : provider) as AuthJsConfig;
  let own: AuthJsConfig;
  try {
    own = configure({});
  } catch (error) {
    return `could not be called without options: ${error instanceof Error ? error.message : error}`;
  }
  if (typeof own?.id !== "string") return "is not an Auth.js provider.";
  if (!["oauth", "oidc"].includes(own.type)) {
    return `is ${own.name}, of the type "${own.type}". ${INSTEAD[own.type] ?? 'Only "oauth" and "oidc" work.'}`;
  }
  const authJsId = own.options?.id ?? own.id;
  if (!/^[\w.-]+$/.test(authJsId)) return "needs an id of letters, digits, dashes and underscores.";
  const id = plainId(RENAMED[authJsId] ?? authJsId);
  return { id, authJsId, stockId: own.id, options: { ...(own.options ?? own) }, configure };
}
