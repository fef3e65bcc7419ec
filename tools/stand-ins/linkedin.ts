import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { isVerified, type Person } from "@/lib/dev/stand-ins/person";
import { type Call, type Json, type Params, Refusal } from "@/lib/dev/stand-ins/server";

const invalidRequest = (error_description: string) => ({
  status: 400,
  body: { error: "invalid_request", error_description },
});

/** A self-service app gets no refresh token. `{ refresh: "static" }` makes it an approved partner's. */
export class LinkedInStandIn extends StandIn {
  readonly id = "linkedin";
  readonly label = "LinkedIn";
  readonly urls = {
    issuer: "https://www.linkedin.com/oauth",
    discovery: "https://www.linkedin.com/oauth/.well-known/openid-configuration",
    authorize: "https://www.linkedin.com/oauth/v2/authorization",
    token: "https://www.linkedin.com/oauth/v2/accessToken",
    revoke: "https://www.linkedin.com/oauth/v2/revoke",
    jwks: "https://www.linkedin.com/oauth/openid/jwks",
    userinfo: "https://api.linkedin.com/v2/userinfo",
    resource: "https://api.linkedin.com/v2/userinfo",
  };
  override readonly usualScope = "openid profile email";
  protected override denial = "user_cancelled_authorize";
  protected override prefixes = { access: "AQ", refresh: "AQ" };
  protected override refusals: Refusals = {
    code: invalidRequest("Unable to retrieve access token: authorization code not found"),
    deadGrant: invalidRequest("The provided authorization grant or refresh token is invalid, expired or revoked"),
    deadToken: { status: 401, body: { status: 401, serviceErrorCode: 65600, code: "INVALID_ACCESS_TOKEN" } },
  };

  constructor(options: Partial<Options> = {}) {
    const lives = { accessTokenSeconds: 5_183_999, refreshTokenSeconds: 365 * 86_400 };
    super({ clientAuth: ["post"], pkce: "ignored", callbackIss: false, refresh: "none", ...lives, ...options });
  }

  // Discovery lists neither revocation nor the ways to authenticate.
  protected override metadata(call: Call) {
    return {
      ...super.metadata(call),
      revocation_endpoint: undefined,
      token_endpoint_auth_methods_supported: undefined,
    };
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    const known = request.scope && !request.scope.split(" ").includes("offline_access");
    return known ? super.requestError(request, person, call) : "invalid_scope_error";
  }

  protected override exchange(params: Params) {
    if (params.code_verifier) throw this.refusal("client");
    return super.exchange(params);
  }

  // A missing parameter has the same code as a dead grant.
  protected override refresh(params: Params) {
    if (!params.refresh_token) throw new Refusal(invalidRequest('A required parameter "refresh_token" is missing'));
    return super.refresh(params);
  }

  // A refresh returns the same refresh token, whose deadline does not move.
  protected override async tokenResponse(grant: Grant, used?: Token): Promise<Json> {
    const response = await super.tokenResponse(grant, used);
    const token = this.grants.find(response.refresh_token as string | undefined) ?? used;
    return {
      ...response,
      scope: grant.scopes.toSorted().join(","),
      refresh_token: token?.value,
      refresh_token_expires_in: token && Math.round((token.expiresAt - Date.now()) / 1000),
    };
  }

  protected override profile(person: Person) {
    const { sub, name, given_name, family_name, picture, email } = person;
    const [language, country] = person.locale?.split("-") ?? [];
    const locale = language && { country, language };
    return { sub, name, given_name, family_name, picture, locale, email, email_verified: email && isVerified(person) };
  }

  // The nonce is not echoed, and the verified flag is a string.
  protected override idTokenClaims(person: Person) {
    return {
      ...this.profile(person),
      locale: person.locale?.replace("-", "_"),
      email_verified: person.email && String(isVerified(person)),
      nonce: undefined,
      sid: undefined,
      auth_time: undefined,
    };
  }
}
