import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { isVerified, type Person } from "@/lib/dev/stand-ins/person";
import { type Call, type Params, Refusal } from "@/lib/dev/stand-ins/server";
import { jsonParams } from "./json-params";

export class AtlassianStandIn extends StandIn {
  readonly id = "atlassian";
  readonly label = "Atlassian";
  readonly urls = {
    issuer: "https://auth.atlassian.com",
    authorize: "https://auth.atlassian.com/authorize",
    token: "https://auth.atlassian.com/oauth/token",
    userinfo: "https://api.atlassian.com/me",
    resource: "https://api.atlassian.com/me",
  };
  override readonly usualScope = "read:me offline_access";
  // A dead grant is worded as clients report it. The documentation has a 403 with `invalid_grant`.
  protected override refusals: Refusals = {
    client: { status: 401, body: { error: "access_denied", error_description: "Unauthorized" } },
    deadGrant: { status: 403, body: { error: "unauthorized_client", error_description: "refresh_token is invalid" } },
  };

  constructor(options: Partial<Options> = {}) {
    const habits = { callbackIss: false, refreshTokenSeconds: 90 * 86_400 };
    super({ ...habits, kind: "oauth2", clientAuth: ["post"], pkce: "ignored", refresh: "rotate", ...options });
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    const isWhole = request.audience === "api.atlassian.com" && request.prompt === "consent" && request.state;
    return isWhole ? super.requestError(request, person, call) : "invalid_request";
  }

  protected override tokenParams(call: Call) {
    return jsonParams(call);
  }

  protected override isOffline(grant: Grant) {
    return grant.scopes.includes("offline_access");
  }

  protected override profile(person: Person, grant: Grant) {
    if (!grant.scopes.includes("read:me")) throw new Refusal({ status: 403, body: { error: "forbidden" } });
    const { sub, email, name, picture, locale } = person;
    return {
      account_id: sub,
      account_status: "active",
      email,
      email_verified: isVerified(person),
      name,
      picture,
      locale,
    };
  }
}
