import * as z from "zod";
import { MAX_BODY_BYTES, readText } from "@/lib/http/body";
import { errorResponse } from "@/lib/http/error-response";
import { parseJson } from "@/lib/http/json";
import { route } from "@/lib/http/route";
import { releaseToken, tokenRequest } from "@/lib/tokens/service";
import { checkServiceKey } from "@/lib/tokens/service-keys";

const statuses = {
  impersonating: 403,
  not_connected: 404,
  reconnect_required: 409,
  scope_required: 409,
  provider_unavailable: 503,
};

export const POST = route<{ id: string; provider: string }>(async (request, visit, { id, provider }) => {
  const key = await checkServiceKey(request, provider);
  if (key instanceof Response) return key;

  const text = await readText(request, MAX_BODY_BYTES);
  if (text === null) return errorResponse(request, 413, "too_large", `The body is over ${MAX_BODY_BYTES} bytes.`);
  const body = tokenRequest.safeParse(parseJson(text.trim() || "{}"));
  if (!body.success) {
    const message = `The body must be JSON: { scopes?, accountId?, rejectedToken? }.\n${z.prettifyError(body.error)}`;
    return Response.json({ error: "invalid_request", message }, { status: 400 });
  }

  const token = await releaseToken(id, provider, body.data, visit.ip, key);
  if (!token.ok) return Response.json({ error: token.error }, { status: statuses[token.error] });
  const { accessToken, expiresAt, scopes, details } = token;
  return Response.json({ accessToken, expiresAt, scopes, details });
});
