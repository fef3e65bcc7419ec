// draft-ietf-oauth-client-id-metadata-document. oidc-provider's own support is experimental, keeps its copies in one
// process, and cannot treat a loopback client as native.

import { guardedFetch } from "@/lib/http/guarded-fetch";
import { isJsonObject, parseJson } from "@/lib/http/json";
import type { Visit } from "@/lib/http/visit";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { hasRoomForClient } from "./anonymous";
import { agentMetadata, type Client, DocumentError, describeMistake } from "./client-metadata";
import { spendOnFetch } from "./limits";

const MAX_BYTES = 10 * 1024;
const DAY_SECONDS = 24 * 60 * 60;
const OVERDUE_DAYS = 30;

/** It has a path, and is written as a URL parser would write it, so that the host which users see is the real one. */
export function isDocumentUrl(id: string): boolean {
  const url = /^https?:\/\/[^#]+$/.test(id) ? URL.parse(id) : null;
  // A file that a user has uploaded to this app must not pass for the app's own word.
  return url?.href === id && url.pathname !== "/" && url.origin !== settings().AUTH_URL;
}

function refusal(description: string, cause: unknown = description) {
  log.warn({ cause }, "A client's metadata document was refused");
  return new DocumentError(description);
}

/** The stored copy while it is fresh, and for longer while the document's host gives none. */
export async function readDocument(url: string, stored: Client | null, visit: Visit): Promise<Client> {
  const overdue = Date.now() - (stored?.freshUntil?.getTime() ?? 0);
  if (stored && overdue < 0) return stored;

  const response = await fetchDocument(url, visit).catch((cause) => {
    if (stored && overdue < OVERDUE_DAYS * DAY_SECONDS * 1000) return stored;
    throw refusal("the client's metadata document could not be fetched", cause);
  });
  if (!(response instanceof Response)) return response;
  if (response.status !== 200) throw refusal(`the client's metadata document has the status ${response.status}`);

  const { client_name: name = new URL(url).host, ...metadata } = parseDocument(url, await response.text());
  const data = { name, metadata, freshUntil: new Date(Date.now() + secondsToKeep(response) * 1000) };
  const client = { id: url, kind: "document", secretHash: null, skipConsent: false, ...data };
  if (stored || (await hasRoomForClient())) {
    await db().oAuthClient.upsert({ where: { id: url }, create: client, update: data });
  }
  return client;
}

async function fetchDocument(url: string, visit: Visit): Promise<Response> {
  await spendOnFetch(visit);
  const init = { headers: { accept: "application/json" } };
  const response = await guardedFetch(url, init, { maxBytes: MAX_BYTES, deadlineMs: 3_000 });
  // Only these say that the document is withdrawn. A 403 is often a host's guard against bots.
  if (![200, 404, 410].includes(response.status)) throw new Error(`The status is ${response.status}.`);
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
