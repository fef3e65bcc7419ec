import * as z from "zod";
import type { OAuthClient } from "#prisma-client";
import { isLoopback } from "@/lib/platform/config/values";

export const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
const GRANT_TYPES = ["authorization_code", "refresh_token", DEVICE_GRANT];

export const AUTH_METHODS = ["none", "client_secret_basic", "client_secret_post", "private_key_jwt"] as const;

export const MAX_NAME_LENGTH = 80;
export const MAX_REDIRECT_URIS = 10;

/** A browser handles these itself, so none of them leads to an app. */
const BROWSER_SCHEMES = /^(javascript|vbscript|data|blob|file|filesystem|about|view-source|intent|ftp|wss?|mailto):$/;

/** RFC 8252 §7: HTTPS, a loopback address, or a scheme of the app's own. */
export function isRedirectUri(text: string): boolean {
  const url = /^[!-~]{1,500}$/.test(text) && !/[#\\]/.test(text) ? URL.parse(text) : null;
  if (!url || url.username || url.password || BROWSER_SCHEMES.test(url.protocol)) return false;
  // `localhost:3000/callback` has no scheme, though a URL parser finds one.
  if (!/^https?:$/.test(url.protocol)) return !/^[^:]+:\d+([/?]|$)/.test(text);
  // Without its slashes, a browser reads it as a path on this app.
  return /^https?:\/\//i.test(text) && (url.protocol === "https:" || isLoopback(url));
}

/** On one line, and without the characters that hide or reorder text. */
export const plainName = (name: string) => name.replace(/[\p{Cc}\p{Cf}\s]+/gu, " ").trim();

/** What Lanyard takes of the metadata that an app gives about itself. RFC 7591 §2 lets it ignore the rest. */
export const agentMetadata = z
  .object({
    client_name: z
      .string()
      .nullish()
      .transform((name) => [...plainName(name ?? "")].slice(0, MAX_NAME_LENGTH).join("") || undefined),
    redirect_uris: z
      .array(z.string().refine(isRedirectUri, "must use HTTPS, a loopback address or the app's own scheme"))
      .max(MAX_REDIRECT_URIS)
      .default([]),
    grant_types: z
      .array(z.string())
      .default(["authorization_code", "refresh_token"])
      .transform((asked) => GRANT_TYPES.filter((type) => asked.includes(type)))
      .refine((types) => types.some((type) => type !== "refresh_token"), "must hold the code or the device grant"),
    token_endpoint_auth_method: z.enum(AUTH_METHODS).optional(),
    jwks_uri: z.string().max(500).optional(),
    jwks: z.object({ keys: z.array(z.record(z.string(), z.json())).max(10) }).optional(),
  })
  .transform((metadata) => ({
    ...metadata,
    response_types: metadata.grant_types.includes("authorization_code") ? ["code"] : [],
    // Many tools do not say that they are native, and only a native client's loopback port may vary.
    application_type: metadata.redirect_uris.every((uri) => /^https:/i.test(uri)) ? "web" : "native",
  }));

export type StoredMetadata = {
  redirect_uris: string[];
  grant_types: string[];
  application_type: string;
  scope?: string;
};

/** A row of OAuthClient, or what will be one when a user first allows it. */
export type Client = Pick<OAuthClient, "id" | "kind" | "name" | "secretHash" | "skipConsent"> & {
  metadata: StoredMetadata;
  freshUntil?: Date | null;
};

/** RFC 6749 §5.2: a metadata document that cannot be used. */
export class DocumentError extends Error {}

export function describeMistake({ issues: [issue] }: z.ZodError): string {
  // RFC 6749 §5.2 allows only these characters in a description.
  return `${issue?.path.join(".") || "metadata"}: ${issue?.message}`.replace(/[^ !#-[\]-~]/g, "");
}
