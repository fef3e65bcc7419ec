// A request that waits for its user. It came through the browser, or from a device whose code the user has entered.

import type { OAuthRecord } from "#prisma-client";
import { withQuery } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unsealJson } from "@/lib/platform/crypto/seal";
import { db } from "@/lib/platform/db/client";
import { DocumentError } from "./client-metadata";
import type { Asked } from "./consents";
import { findClient } from "./find-client";
import { CONTINUE_ROUTE } from "./paths";
import { recordHash } from "./records";

export const REQUEST_SECONDS = 60 * 60;

const COOKIE = "oauth";

/** `uid` is the id of oidc-provider's interaction. */
type Name = { uid: string; userCode?: undefined } | { uid?: undefined; userCode: string };

/** The part of an interaction or a device code that Lanyard reads. */
type Payload = {
  params: Record<string, unknown>;
  result?: { login?: { accountId: string }; error?: string };
};

export type Waiting = Name & { asked: Asked; record: OAuthRecord; payload: Payload };

const placeOf = (browser = ""): Place => ({ table: "url", column: "oauth-request", id: hashToken(browser) });

/** The URL names the request in a way that only this browser can use. */
export function continueUrl(name: Name, visit: Visit): string {
  const browser = visit.cookie(COOKIE) ?? randomToken();
  visit.setCookie(COOKIE, browser, REQUEST_SECONDS);
  return withQuery(CONTINUE_ROUTE, { request: seal(JSON.stringify(name), placeOf(browser)) });
}

/** Null once it has expired or is done, and in any other browser. */
export async function findWaiting(request: string, visit: Visit): Promise<Waiting | null> {
  const name = unsealJson<Name>(request, placeOf(visit.cookie(COOKIE)));
  if (!name) return null;
  const which = name.uid === undefined ? { userCode: name.userCode } : { hash: recordHash("Interaction", name.uid) };
  const record = await db().oAuthRecord.findUnique({ where: { ...which, expiresAt: { gt: new Date() } } });
  if (!record) return null;
  const payload: Payload = JSON.parse(record.payload);
  const asked = await askedIn(payload.params, visit);
  return asked && { ...name, record, payload, asked: name.uid ? asked : { ...asked, redirectUri: undefined } };
}

/** The parameters are those that oidc-provider has checked. */
export async function askedIn(params: Record<string, unknown>, visit: Visit): Promise<Asked | null> {
  const client = await findClient(String(params.client_id), visit).catch((thrown) =>
    thrown instanceof DocumentError ? null : Promise.reject(thrown),
  );
  const resources = [...new Set([params.resource ?? []].flat().map(String))];
  const redirectUri = params.redirect_uri as string | undefined;
  return client && { client, scopes: String(params.scope).split(" "), resources, redirectUri };
}
