import { randomUUID } from "node:crypto";
import type { Bearer } from "@/lib/api/jwt/jwt";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { type Identity, toIdentity } from "@/lib/providers/oauth/identity";
import { rolesOf } from "@/lib/sessions/claims/claims";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";
import { checkProviderJwt, invalidToken, refuseToken, spendProviderJwt } from "@/lib/sessions/provider-jwt";
import type { Pause, Proof } from "./attempt";
import { sessionClaims } from "./finish";
import { auditRefusal, runPipeline } from "./pipeline";

/** Signs in with an ID token that a front end got by itself. That starts no session, links nothing and stores no grant. */
export async function signInByIdToken(
  provider: Provider,
  idToken: string,
  visit: Visit,
): Promise<Result<{ bearer: Bearer } | { needs: Pause["page"] }>> {
  const proven = await proveIdToken(provider, idToken, visit);
  if (!proven.ok) {
    if (proven.error !== "too_many_tries") await auditRefusal(proven, provider.id, visit);
    return proven;
  }

  const proof: Proof = { kind: "provider", identity: proven.identity };
  const outcome = await runPipeline(
    { id: randomUUID(), intent: { kind: "token" }, returnTo: "/", persistent: false, proof },
    visit,
  );
  if (outcome.kind === "refused") return outcome.refusal;
  if (outcome.kind === "paused") return { ok: true, needs: outcome.pause.page };

  const { user, account } = outcome;
  // An ID token does not replace a stored claim that came from userinfo, but for this JWT it is the newer word.
  const said = proven.identity.claims.filter(({ mode }) => mode === "sync");
  const own = [...said, ...(await sessionClaims(proof, outcome))];
  const accountId = account?.id;
  const claims = await claimsOfUser(user.id, { accountId, byIdToken: true, claims: own });
  const roles = rolesOf(user.roles, claims);
  const bearer = { userId: user.id, clientId: proven.clientId, accountId, provider: provider.id, roles, claims };
  return { ok: true, bearer: { ...bearer, ownClaims: own.map(({ name }) => name) } };
}

/** OpenID Connect Core §3.1.3.7. We made no nonce, so the token's single use stands in for one. */
async function proveIdToken(
  provider: Provider,
  idToken: string,
  visit: Visit,
): Promise<Result<{ identity: Identity; clientId?: string }>> {
  const audience = [provider.clientId, ...provider.audiences];
  const checked = await checkProviderJwt(provider, idToken, { audience, requiredClaims: ["sub", "exp"] }, visit);
  if (!checked.ok) return checked;

  const { claims, type } = checked;
  // Keycloak tells its access tokens apart by a claim, not in the header.
  if (type !== "jwt" || claims.events || claims.typ === "Bearer") return invalidToken("It is not an ID token.");
  const isShared = Array.isArray(claims.aud) && claims.aud.length > 1;
  if (isShared && !audience.some((client) => client === claims.azp)) return invalidToken("It is another client's.");
  if (!(await spendProviderJwt(idToken))) return refuse("token_spent");

  try {
    const identity = toIdentity(provider, (await provider.completeIdToken?.(claims)) ?? claims, {});
    return { ok: true, identity, clientId: [claims.azp, claims.aud].flat().find((each) => typeof each === "string") };
  } catch (cause) {
    return refuseToken(provider, cause);
  }
}
