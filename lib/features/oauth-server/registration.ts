// RFC 7591. While the table has no room, a client's id holds its whole registration, so a flood shuts nobody out.

import { randomUUID } from "node:crypto";
import { type ClientMetadata, errors } from "oidc-provider";
import { parseJson } from "@/lib/http/json";
import type { Visit } from "@/lib/http/visit";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { hasRoomForClient } from "./anonymous";
import { agentMetadata, describeMistake } from "./client-metadata";
import { spendOnRegistration } from "./limits";
import { oauthError, tooManyRequests } from "./oauth-error";
import { serverOptions } from "./options";
import { isClientId, packClient, registeredClient } from "./packed-client";
import { currentProvider } from "./provider";
import { toSeconds } from "./records";

export async function register(text: string, visit: Visit): Promise<Response> {
  if (!serverOptions().registration) return new Response(null, { status: 404 });
  const parsed = agentMetadata.safeParse(parseJson(text));
  if (!parsed.success) {
    const isAboutRedirect = parsed.error.issues[0]?.path[0] === "redirect_uris";
    const error = isAboutRedirect ? "invalid_redirect_uri" : "invalid_client_metadata";
    return oauthError(400, error, describeMistake(parsed.error));
  }
  const allowed = await spendOnRegistration(visit);
  if (!allowed.ok) return tooManyRequests(allowed);

  const { token_endpoint_auth_method = "client_secret_basic" } = parsed.data;
  const metadata = { ...parsed.data, token_endpoint_auth_method };
  const secret = token_endpoint_auth_method.startsWith("client_secret") ? randomToken() : undefined;
  const registration = { metadata, secretHash: secret && hashToken(secret) };
  const hasRoom = await hasRoomForClient();
  const id = hasRoom ? randomUUID() : packClient(registration);
  if (!isClientId(id)) return oauthError(400, "invalid_client_metadata", "send fewer or shorter URIs and keys");

  const client = { ...metadata, client_id: id, ...(secret && { client_secret: secret, client_secret_expires_at: 0 }) };
  try {
    await (await currentProvider()).Client.validate(client as ClientMetadata);
  } catch (thrown) {
    if (!(thrown instanceof errors.InvalidClientMetadata)) throw thrown;
    return oauthError(400, thrown.error, thrown.error_description ?? "");
  }
  if (hasRoom) await db().oAuthClient.create({ data: registeredClient(id, registration) });
  return Response.json({ ...client, client_id_issued_at: toSeconds(new Date()) }, { status: 201 });
}
