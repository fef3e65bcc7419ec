// draft-ietf-oauth-client-id-metadata-document. oidc-provider's own support is experimental, keeps its copies in one
// process, and cannot treat a loopback client as native.

import { errors } from "oidc-provider";
import type { OAuthClient } from "#prisma-client";
import { guardedFetch } from "@/lib/http/guarded-fetch";
import { isJsonObject, parseJson } from "@/lib/http/json";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { agentMetadata, describeMistake } from "./client-metadata";
import { currentCall } from "./current-call";
import { spendOnFetch, spendOnNewDocument } from "./limits";

const MAX_BYTES = 10 * 1024;
const DAY_SECONDS = 24 * 60 * 60;

/** It has a path, and is written as a URL parser would write it, so that the host which users see is the real one. */
export function isDocumentUrl(id: string): boolean {
  const url = /^https?:\/\/[^#]+$/.test(id) ? URL.parse(id) : null;
  // A file that a user has uploaded to this app must not pass for the app's own word.
  return url?.href === id && url.pathname !== "/" && url.origin !== settings().AUTH_URL;
}

function refusal(description: string, cause: unknown = description) {
  log.warn({ cause }, "A client's metadata document was refused");
  return Object.assign(new errors.InvalidClient(description), { allow_redirect: false });
}

/** The stored copy while it is fresh, and for one more day if the document's host is not answering. */
export async function readDocument(url: string, stored: OAuthClient | null): Promise<OAuthClient> {
  const overdue = Date.now() - (stored?.freshUntil?.getTime() ?? 0);
  if (stored && overdue < 0) return stored;

  const response = await fetchDocument(url).catch((cause) => {
    if (stored && overdue < DAY_SECONDS * 1000) return stored;
    throw refusal("the client's metadata document could not be fetched", cause);
  });
  if (!(response instanceof Response)) return response;
  if (response.status !== 200) throw refusal(`the client's metadata document has the status ${response.status}`);

  const { client_name: name = new URL(url).host, ...metadata } = parseDocument(url, await response.text());
  if (!stored && !(await spendOnNewDocument()).ok) throw refusal("too many new clients; try again later");
  const data = { name, metadata, freshUntil: new Date(Date.now() + secondsToKeep(response) * 1000) };
  return db().oAuthClient.upsert({ where: { id: url }, create: { id: url, kind: "document", ...data }, update: data });
}

async function fetchDocument(url: string): Promise<Response> {
  await spendOnFetch(currentCall().visit);
  const init = { headers: { accept: "application/json" } };
  const response = await guardedFetch(url, init, { maxBytes: MAX_BYTES, deadlineMs: 3_000 });
  if (response.status >= 500 || response.status === 429) throw new Error(`The status is ${response.status}.`);
  return response;
}

function parseDocument(url: string, text: string) {
  const document = parseJson(text);
  if (!isJsonObject(document) || document.client_id !== url) {
    throw refusal("the metadata document must be JSON whose client_id is its own URL");
  }
  const parsed = agentMetadata.safeParse(document);
  if (!parsed.success) throw refusal(describeMistake(parsed.error));
  const { token_endpoint_auth_method = "none" } = parsed.data;
  if ("client_secret" in document || token_endpoint_auth_method.startsWith("client_secret")) {
    throw refusal("a client with a metadata document cannot have a secret");
  }
  return { ...parsed.data, token_endpoint_auth_method };
}

function secondsToKeep({ headers }: Response): number {
  const maxAge = Number(/\bmax-age=(\d+)/i.exec(headers.get("cache-control") ?? "")?.[1] ?? 0);
  return Math.min(Math.max(maxAge, 60), DAY_SECONDS);
}
