// What the owner says of a client of their own, and the metadata that it is stored as.

import type { OAuthClient } from "#prisma-client";
import { type Result, refuse } from "@/lib/http/refusal";
import {
  DEVICE_GRANT,
  isRedirectUri,
  MAX_NAME_LENGTH,
  MAX_REDIRECT_URIS,
  plainName,
  type StoredMetadata,
} from "./client-metadata";
import { serverScopes } from "./scopes";

export type ClientSettings = {
  name: string;
  redirectUris?: string[];
  /** Whether it runs on a server, and so can keep a secret. */
  confidential?: boolean;
  device?: boolean;
  skipConsent?: boolean;
  /** All that it may ask for. With none, it may ask for any. */
  scopes?: string[];
};

const split = (texts: string[] = [], at: RegExp) =>
  [...new Set(texts.flatMap((text) => text.split(at)))].filter(Boolean);

/** A comma or a semicolon is part of a URI, unless another URI or nothing follows it. */
const BETWEEN_URIS = /[,;]?(?:\s+|$)|[,;](?=[a-z][\w+.-]*:[/\d])/i;

export function columnsFor(
  wanted: ClientSettings,
): Result<{ name: string; metadata: StoredMetadata; skipConsent: boolean }> {
  const { confidential, device, skipConsent = false } = wanted;
  const name = plainName(wanted.name);
  const [redirectUris, scopes] = [split(wanted.redirectUris, BETWEEN_URIS), split(wanted.scopes, /[\s,]+/)];
  const hasCodeFlow = redirectUris.length > 0;

  if (!name || name.length > MAX_NAME_LENGTH) return refuse("client_name", { field: "name" });
  // An API that only introspects tokens needs neither flow.
  if (!hasCodeFlow && !device && !confidential) return refuse("client_needs_redirect", { field: "redirectUris" });
  // No wildcard is ever matched.
  if (redirectUris.length > MAX_REDIRECT_URIS || redirectUris.some((uri) => !isRedirectUri(uri) || uri.includes("*"))) {
    return refuse("client_redirect", { field: "redirectUris" });
  }
  if (!scopes.every((scope) => serverScopes().includes(scope))) return refuse("client_scope", { field: "scopes" });

  // A server on localhost is no native app, and keeps to its port.
  const isWeb = redirectUris.every((uri) => (confidential ? /^https?:/i : /^https:/i).test(uri));
  const flows = [...(hasCodeFlow ? ["authorization_code"] : []), ...(device ? [DEVICE_GRANT] : [])];
  const metadata = {
    redirect_uris: redirectUris,
    application_type: isWeb ? "web" : "native",
    grant_types: flows.length > 0 ? [...flows, "refresh_token"] : [],
    response_types: hasCodeFlow ? ["code"] : [],
    token_endpoint_auth_method: confidential ? "client_secret_basic" : "none",
    ...(scopes.length > 0 && { scope: [...new Set(["openid", "offline_access", ...scopes])].join(" ") }),
  };
  return { ok: true, name, metadata, skipConsent };
}

export function settingsOf({ name, metadata, secretHash, skipConsent }: OAuthClient): Required<ClientSettings> {
  const { redirect_uris: redirectUris, grant_types = [], scope } = metadata as StoredMetadata;
  const [confidential, device] = [secretHash !== null, grant_types.includes(DEVICE_GRANT)];
  return { name, redirectUris, confidential, device, skipConsent, scopes: scope?.split(" ") ?? [] };
}
