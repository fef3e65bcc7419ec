import { randomUUID } from "node:crypto";
import { readForm } from "@/lib/http/body";
import { errorResponse } from "@/lib/http/error-response";
import { textOf } from "@/lib/http/form-fields";
import { type Result, refuse } from "@/lib/http/refusal";
import { route } from "@/lib/http/route";
import { withQuery } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { settings } from "@/lib/platform/config/settings";
import { findProviderSource } from "@/lib/platform/features";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { loadProvider } from "@/lib/providers/supplied";
import { RECENT_MINUTES } from "@/lib/sessions/access";
import { loadSession } from "@/lib/sessions/read";
import { follow, refusedUrl } from "@/lib/sign-in/advance";
import type { Attempt, Proof } from "@/lib/sign-in/attempt";
import { goneUrl, type PendingAuthorization, takeAuthorization } from "@/lib/sign-in/attempt-store";
import { auditRefusal, runPipeline } from "@/lib/sign-in/pipeline";
import type { Recorded } from "@/lib/sign-in/record";
import { unknownProvider } from "@/lib/sign-in/sign-in-form";
import { scopesOf, stateOf } from "@/lib/tokens/accounts/grant";
import { signIn } from "./client-routes";
import { exchange, refuseFor } from "./exchange";
import { handOver } from "./hand-over";
import { foreignOrigin, isPreview } from "./redirect-proxy";
import { isPasswordId } from "./sign-in";
import { secondStart, startAuthorization } from "./start";

type Params = { provider: string };

export const GET = route<Params>(async (request, visit, params) => {
  const provider = await loadProvider(params.provider);
  if (!provider) return unknownProvider(request);
  const { search, searchParams } = new URL(request.url);
  const query = Object.fromEntries(searchParams);
  const origin = await foreignOrigin(query.state);
  if (!origin) return handleCallback(provider, query, visit);
  return isPreview(origin)
    ? `${origin}${settings().basePath}/api/auth/callback/${provider.id}${search}`
    : errorResponse(request, 400, "invalid_request", `${origin} is not in AUTH_PREVIEW_ORIGINS.`);
});

// Apple calls back with a POST from its own site, which brings none of our cookies. The GET that follows does.
const byPost = route<Params>(async (request, _visit, params) => {
  const provider = await loadProvider(params.provider);
  if (!provider) return unknownProvider(request);
  if (provider.protocol) return provider.protocol.receive(request);
  const form = await readForm(request);
  if (!form.ok) return errorResponse(request, form.error === "too_large" ? 413 : 400, form.error, form.cause);
  const names = ["code", "state", "iss", "error", "error_description", "user"];
  const query = Object.fromEntries(names.map((name) => [name, textOf(form.fields, name)]));
  return withQuery(`/api/auth/callback/${provider.id}`, query);
});

/** next-auth/react sends a password here too. */
export const POST: typeof byPost = async (request, context) => {
  const { provider } = await context.params;
  return (isPasswordId(provider) ? signIn(provider) : byPost)(request, context);
};

/** The visitor is back from the provider. Returns where they go next. */
async function handleCallback(provider: Provider, params: Record<string, string>, visit: Visit): Promise<string> {
  const pending = await takeAuthorization(visit, params.state ?? "");
  if (pending?.provider !== provider.id) return goneUrl(visit);
  if (pending.isLate) return refusedUrl(pending, refuse("expired", { cause: "The callback came too late." }), visit);
  if (pending.again && params.code) return startAuthorization(provider, secondStart(pending), visit);
  if (pending.forFeature) return handOver(provider, pending, params, visit);

  const { intent, returnTo, persistent } = pending;
  if (intent.kind === "trial") {
    const tried = await prove({ ...provider, allowedDomains: undefined, keepsProfile: true }, pending, params);
    const source = await findProviderSource(provider.id);
    await source?.tried?.(provider.id, tried.ok ? { ok: true, ...tried.proof } : tried);
    return returnTo;
  }
  const proven = await prove(provider, pending, params);
  if (!proven.ok) {
    await auditRefusal(proven, provider.id, visit);
    return refusedUrl(pending, proven, visit);
  }

  const attempt: Attempt = { id: randomUUID(), intent, returnTo, persistent, proof: proven.proof };
  const outcome = await runPipeline(attempt, visit);
  const next = await follow(attempt, outcome, visit);
  return outcome.kind === "done" && needsConsent(provider, attempt, outcome)
    ? askConsent(provider, outcome, next, visit)
    : next;
}

async function prove(
  provider: Provider,
  pending: PendingAuthorization,
  params: Record<string, string>,
): Promise<Result<{ proof: Extract<Proof, { kind: "provider" }> }>> {
  try {
    const { identity, tokens } = provider.protocol
      ? { identity: await provider.protocol.identify(provider, params), tokens: undefined }
      : await exchange(provider, pending, params);
    const age = Date.now() / 1000 - (identity.authTime ?? Infinity);
    if (pending.intent.kind === "confirm" && age > RECENT_MINUTES * 60)
      return refuse("not_fresh", { provider: provider.id });
    const grant = tokens?.accessToken === undefined ? undefined : { tokens, asked: pending.asked };
    return { ok: true, proof: { kind: "provider", identity, grant } };
  } catch (cause) {
    return refuseFor(provider, cause);
  }
}

/** A sign-in should mend a dead grant, but some providers send a new refresh token only after asking for consent. */
function needsConsent({ consentParams }: Provider, { intent, proof }: Attempt, { who }: Recorded): boolean {
  const wasDead = who.kind === "account" && stateOf(who.account) === "reconnect_required";
  const isMended = proof.kind === "provider" && proof.grant?.tokens.refreshToken;
  return Boolean(consentParams) && intent.kind === "sign-in" && wasDead && !isMended;
}

async function askConsent(provider: Provider, { account }: Recorded, returnTo: string, visit: Visit): Promise<string> {
  const signedIn = await loadSession(visit);
  if (!signedIn || !account) return returnTo;
  const intent = { kind: "connect", sessionId: signedIn.id, userId: signedIn.user.id } as const;
  const request = { prompt: "consent", scopes: scopesOf(account), loginHint: account.label ?? undefined } as const;
  return startAuthorization(provider, { intent, returnTo, request }, visit);
}
