// /api/scim/v2, for the organization that the token names.

import querystring from "node:querystring";
import { bearerOf } from "@/lib/http/bearer";
import { readText } from "@/lib/http/body";
import { clientIp } from "@/lib/http/client-ip";
import { isJsonObject, parseJson, storableText } from "@/lib/http/json";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import type { JsonObject } from "@/lib/platform/config/types";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { table } from "@/lib/platform/db/table";
import { logFailure } from "@/lib/platform/log/log";
import type { Organization } from "../../membership";
import { catchUp } from "../follow";
import { noteRequest } from "../requests";
import { inTurn, waitingFor } from "../turns";
import { discover } from "./discovery";
import { groups } from "./groups";
import { invalid, isWanted, listOf, MESSAGES, pageOf, quoted, SCIM_PATH, ScimError } from "./protocol";
import type { Asked, Resource } from "./resource";
import { users } from "./users";

const MAX_BYTES = 2_000_000;
const MAX_WAITING = 100;
const WAIT_MS = 2_500;

const endpoints = new Map(Object.entries({ Users: users, Groups: groups }));

const json = (body: object, status = 200, headers = {}) =>
  Response.json(body, { status, headers: { "content-type": "application/scim+json", ...headers } });

function errorAnswer({ status, scimType, message: detail }: ScimError): Response {
  const headers = {
    ...(status === 401 && { "www-authenticate": "Bearer" }),
    ...((status === 429 || status === 503) && { "retry-after": "5" }),
  };
  return json({ schemas: [`${MESSAGES}:Error`], status: String(status), scimType, detail }, status, headers);
}

type Token = Organization & { tokenId: string; createdBy: string };

async function findToken(request: Request) {
  const token = bearerOf(request);
  if (!token?.startsWith("lys_")) return undefined;
  const [found] = await db().$queryRaw<Token[]>`
    SELECT t.id AS "tokenId", t."createdBy", o.id, o.slug, o.name
    FROM ${table("ScimToken")} t JOIN ${table("Organization")} o ON o.id = t."organizationId"
    WHERE t.hash = ${hashToken(token)}`;
  return found;
}

async function readBody(request: Request): Promise<JsonObject> {
  if (!["POST", "PUT", "PATCH"].includes(request.method)) return {};
  const text = await readText(request, MAX_BYTES);
  if (text === null) throw new ScimError(413, `The body is over ${MAX_BYTES} bytes.`);
  const body = parseJson(text);
  if (!isJsonObject(body)) throw invalid("invalidSyntax", "The body is not a JSON object.");
  return body;
}

async function answer(method: string, collection: string, asked: Asked): Promise<Response> {
  const { id, query } = asked;
  const unsupported = new ScimError(405, `${method} is not supported here.`);
  const endpoint = endpoints.get(collection);
  if (!endpoint) {
    const found = discover(collection, id);
    if (!found) throw new ScimError(404, `There is nothing at ${quoted(`/${collection}${id && `/${id}`}`)}.`);
    if (method !== "GET") throw unsupported;
    return json(found);
  }

  const shown = (resource: Resource) =>
    Object.fromEntries(Object.entries(resource).filter(([name]) => isWanted(query, name)));
  if (id && (method === "GET" || method === "PUT" || method === "PATCH" || method === "DELETE")) {
    const resource = await endpoint[method](asked);
    return resource ? json(shown(resource)) : new Response(null, { status: 204 });
  }
  if (!id && method === "GET") {
    const { resources, total } = await endpoint.list(asked);
    return json(listOf(resources.map(shown), total, pageOf(query).skip + 1));
  }
  if (id || method !== "POST") throw unsupported;
  const created = await endpoint.create(asked);
  return json(shown(created), 201, { location: created.meta.location });
}

async function handle(request: Request, token: Token, path: string, query: URLSearchParams) {
  const { tokenId, createdBy, ...organization } = token;
  if (waitingFor(organization.id) >= MAX_WAITING) throw new ScimError(429, "Too many requests are waiting.");
  const [collection = "", ...rest] = storableText(path).split("/").filter(Boolean);
  const asked = { organization, createdBy, id: rest.join("/"), query, body: await readBody(request) };
  const response = await inTurn(organization.id, () => answer(request.method, collection, asked));
  if (collection === "Groups" && request.method !== "GET") {
    await waitAtMost(WAIT_MS, inBackground("Bringing members in line with their groups", catchUp(organization.id)));
  }
  return response;
}

function toScimError(cause: unknown): ScimError {
  if (cause instanceof ScimError) return cause;
  if (isDatabaseDown(cause)) throw cause;
  const ref = logFailure("error", "server_error", cause, { path: SCIM_PATH });
  return new ScimError(500, `The request failed on our side, and changed nothing. Its reference is ${ref}.`);
}

export async function serveScim(request: Request): Promise<Response> {
  const token = await findToken(request);
  if (!token) {
    logFailure("warn", "unauthorized", "No directory has that token.", {
      path: SCIM_PATH,
      ip: clientIp(request.headers),
    });
    return errorAnswer(new ScimError(401, "The bearer token is missing, wrong or revoked."));
  }
  const url = new URL(request.url);
  const path = querystring.unescape(url.pathname.slice(url.pathname.indexOf(SCIM_PATH) + SCIM_PATH.length));
  const outcome = await handle(request, token, path, url.searchParams).catch(toScimError);

  const filter = url.searchParams.get("filter");
  const isError = outcome instanceof ScimError;
  const noted = { method: request.method, path: filter ? `${path}?filter=${filter}` : path, status: outcome.status };
  if (outcome.status !== 429) {
    const note = () => noteRequest(token.tokenId, { ...noted, error: isError ? outcome.message : undefined });
    await inBackground("Noting a directory's request", inTurn(token.id, note));
  }
  return isError ? errorAnswer(outcome) : outcome;
}
