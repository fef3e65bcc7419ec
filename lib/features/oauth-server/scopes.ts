import { DEFAULT_SCOPES, describeScope, scopeNames } from "@/lib/api/scopes";
import type { Translator } from "@/lib/texts";

/** They open nothing that every token does not: the user's id, and a refresh token. */
const PROTOCOL_SCOPES = ["openid", "offline_access"];

export const serverScopes = () => [...PROTOCOL_SCOPES, ...scopeNames()];

/** A user can untick any other. */
export const isBasicScope = (scope: string) => [...PROTOCOL_SCOPES, ...DEFAULT_SCOPES].includes(scope);

export const describeScopes = (scopes: string[], t: Translator) => [
  t("oauthServer.knowsId"),
  ...scopes.filter((scope) => !PROTOCOL_SCOPES.includes(scope)).map((scope) => describeScope(scope, t)),
];
