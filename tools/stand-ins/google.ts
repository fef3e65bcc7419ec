import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import { type Grant, isLive, type Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import type { Person } from "@/lib/dev/stand-ins/person";
import type { Call, Params } from "@/lib/dev/stand-ins/server";

const longScope = (scope: string) =>
  ["email", "profile"].includes(scope) ? `https://www.googleapis.com/auth/userinfo.${scope}` : scope;

/** A person's `hd` is their Workspace domain. */
export class GoogleStandIn extends StandIn {
  readonly id = "google";
  readonly label = "Google";
  readonly urls = {
    issuer: "https://accounts.google.com",
    discovery: "https://accounts.google.com/.well-known/openid-configuration",
    authorize: "https://accounts.google.com/o/oauth2/v2/auth",
    token: "https://oauth2.googleapis.com/token",
    revoke: "https://oauth2.googleapis.com/revoke",
    jwks: "https://www.googleapis.com/oauth2/v3/certs",
    userinfo: "https://openidconnect.googleapis.com/v1/userinfo",
    resource: "https://www.googleapis.com/oauth2/v3/userinfo",
  };
  override readonly usualScope = "openid profile email";
  protected override prefixes = { access: "ya29.", refresh: "1//" };
  protected override refusals: Refusals = {
    deadGrant: {
      status: 400,
      body: { error: "invalid_grant", error_description: "Token has been expired or revoked." },
    },
  };

  constructor(options: Partial<Options> = {}) {
    super({ accessTokenSeconds: 3599, ...options });
  }

  override mintTokens(person = this.person, scope: string = this.usualScope) {
    return this.tokenResponse(
      this.approve(this.remember(person), { scope, access_type: "offline", prompt: "consent" }),
    );
  }

  protected override addRoutes() {
    const risc = { issuer: `${this.urls.issuer}/`, jwks_uri: this.urls.jwks };
    this.route("risc", "GET", `${this.urls.issuer}/.well-known/risc-configuration`, () => ({ body: risc }));
    this.route("resource", "GET", this.urls.resource, (call) => this.userinfo(call));
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    if (!request.scope) return "invalid_request";
    // Google asks for offline access by a parameter, and does not know the standard scope.
    if (request.scope.split(" ").includes("offline_access")) return "invalid_scope";
    // Of OpenID Connect's prompts, its documentation lists all but `login`.
    if (request.prompt?.split(" ").includes("login")) return "invalid_request";
    return super.requestError(request, person, call);
  }

  // The answer spells `email` and `profile` as URLs, and has earlier scopes only on request.
  protected override askedScopes(request: Params, person: Person) {
    const earlier = request.include_granted_scopes === "true" ? this.grants.consentOf(person.sub) : undefined;
    return [...new Set([...super.askedScopes(request, person).map(longScope), ...(earlier ?? [])])];
  }

  // A refresh token comes only when the consent screen was shown.
  protected override isOffline({ request, firstConsent }: Grant) {
    return request.access_type === "offline" && (firstConsent || /\bconsent\b/.test(request.prompt ?? ""));
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const response = await super.tokenResponse(grant, used);
    // A person's 101st refresh token silently ends their oldest.
    const held = this.grants.all().filter((t) => t.kind === "refresh" && t.grant.sub === grant.sub && isLive(t));
    for (const token of held.slice(0, -100)) token.spent = true;
    return response;
  }

  protected override profile(person: Person, grant?: Grant) {
    const { sub, hd, email, email_verified, name, given_name, family_name, picture, locale } = person;
    const has = (scope: string) => grant?.scopes.includes(longScope(scope)) ?? true;
    return {
      sub,
      hd,
      ...(has("email") && { email, email_verified }),
      ...(has("profile") && { name, given_name, family_name, picture, locale }),
    };
  }

  protected override idTokenClaims(person: Person, grant?: Grant) {
    return { ...this.profile(person, grant), azp: this.options.clientId, sid: undefined, auth_time: undefined };
  }

  // It needs no client authentication, takes only a live token, and ends all that the person has granted.
  protected override async revocation(call: Call) {
    const token = this.grants.live(call.form.token ?? call.query.token);
    if (!token) return { status: 400, body: { error: "invalid_token", error_description: "Token expired or revoked" } };
    this.revoke(token.grant);
    return { body: {} };
  }
}
