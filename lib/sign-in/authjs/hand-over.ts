import { type Result, refusalUrl, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { activeFeatures } from "@/lib/platform/features";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Identity } from "@/lib/providers/oauth/identity";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import type { SignedIn } from "@/lib/sessions/load";
import { loadSession } from "@/lib/sessions/read";
import type { PendingAuthorization } from "@/lib/sign-in/attempt-store";
import { exchange, refuseFor } from "./exchange";

/** What a feature gets when the visitor comes back from an authorization that it started with `forFeature`. */
export type HandedOver = {
  provider: Provider;
  /** What the feature gave at the start. */
  data: Record<string, string>;
  returnTo: string;
  /** The session that started it. */
  signedIn: SignedIn;
  visit: Visit;
  /** Trades the authorization code. Give the provider as it was given at the start. */
  exchange(provider: Provider): Promise<Result<{ identity: Identity; tokens: Tokens & { scopes: string[] } }>>;
};

/** The tokens go to the feature and never to the pipeline, so they sign nobody in and link no account. */
export async function handOver(
  provider: Provider,
  pending: PendingAuthorization,
  params: Record<string, string>,
  visit: Visit,
): Promise<string> {
  const { intent, returnTo, forFeature } = pending;
  const feature = (await activeFeatures()).find(({ name }) => name === forFeature?.name);
  const signedIn = await loadSession(visit);
  if (!forFeature || !feature?.receiveGrant || !("sessionId" in intent) || signedIn?.id !== intent.sessionId) {
    return refusalUrl(returnTo, refuse("expired", { cause: "Its session has ended, or its feature is off." }));
  }

  const trade: HandedOver["exchange"] = async (asStarted) => {
    try {
      const { identity, tokens } = await exchange(asStarted, pending, params);
      if (tokens.accessToken === undefined) {
        return refuse("provider_error", { cause: "The token endpoint sent no access token.", provider: provider.id });
      }
      return { ok: true, identity, tokens: { ...tokens, scopes: tokens.scopes ?? pending.asked } };
    } catch (cause) {
      return refuseFor(provider, cause);
    }
  };
  return feature.receiveGrant({ provider, data: forFeature.data, returnTo, signedIn, visit, exchange: trade });
}
