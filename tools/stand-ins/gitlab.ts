import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { groupsOf, isVerified, numericId, type Person } from "@/lib/dev/stand-ins/person";
import { type Call, type Params, Refusal } from "@/lib/dev/stand-ins/server";
import { now } from "@/lib/dev/stand-ins/signer";

type Extra = {
  /** A self-managed instance, at the stand-in's own loopback URL, instead of gitlab.com. */
  selfManaged: boolean;
};

// The header makes some clients throw before they read the body.
const invalidGrant = {
  status: 400,
  headers: { "www-authenticate": 'Bearer realm="Doorkeeper", error="invalid_grant"' },
  body: { error: "invalid_grant", error_description: "The provided authorization grant is invalid, expired, revoked." },
};
const insufficientScope = { status: 403, body: { error: "insufficient_scope" } };

/** With `openid` it is an OpenID provider. With `read_user`, the profile is at the endpoint `user`. */
export class GitLabStandIn extends StandIn<Extra> {
  readonly id = "gitlab";
  readonly label = "GitLab";
  override readonly usualScope = "openid profile email read_user";
  protected override refusals: Refusals = { code: invalidGrant, pkce: invalidGrant, deadGrant: invalidGrant };

  constructor(options: Partial<Options & Extra> = {}) {
    const habits = { accessTokenSeconds: 7200, refreshEndsAccessToken: true, callbackIss: false };
    super({ refresh: "rotate", selfManaged: false, ...habits, ...options });
  }

  get urls() {
    const issuer = this.options.selfManaged ? this.url : "https://gitlab.com";
    return {
      issuer,
      discovery: `${issuer}/.well-known/openid-configuration`,
      authorize: `${issuer}/oauth/authorize`,
      token: `${issuer}/oauth/token`,
      revoke: `${issuer}/oauth/revoke`,
      jwks: `${issuer}/oauth/discovery/keys`,
      userinfo: `${issuer}/oauth/userinfo`,
      resource: `${issuer}/api/v4/user`,
    };
  }

  protected override settings() {
    return { BASE_URL: this.options.selfManaged ? this.url : undefined };
  }

  protected override addRoutes() {
    this.route("user", "GET", this.urls.resource, (call) => this.user(call));
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    const unknown = this.askedScopes(request, person).includes("offline_access");
    return unknown ? "invalid_scope" : super.requestError(request, person, call);
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    return { ...(await super.tokenResponse(grant, used)), created_at: now() };
  }

  protected override async revocation(call: Call) {
    return { body: {}, ...(await super.revocation(call)) };
  }

  protected override idTokenClaims(person: Person, grant?: Grant) {
    const { sub, name, preferred_username, picture, email } = person;
    const hasEmail = email && (grant?.scopes.includes("email") ?? true);
    return {
      sub,
      name,
      nickname: preferred_username,
      preferred_username,
      profile: `${this.urls.issuer}/${preferred_username}`,
      picture,
      sid: undefined,
      ...(hasEmail && { email, email_verified: isVerified(person) }),
    };
  }

  // `groups` is in userinfo only.
  protected override profile(person: Person, grant: Grant) {
    if (!grant.scopes.includes("openid")) throw new Refusal(insufficientScope);
    return { ...this.idTokenClaims(person, grant), groups: groupsOf(person) };
  }

  private user(call: Call) {
    const grant = this.grantOf(call);
    if (!grant.scopes.some((scope) => ["read_user", "read_api", "api"].includes(scope))) return insufficientScope;
    const person = this.personOf(grant);
    const body = {
      id: numericId(person),
      username: person.preferred_username,
      name: person.name,
      state: "active",
      email: person.email,
      confirmed_at: isVerified(person) ? "2026-02-11T09:30:00.000Z" : null,
      avatar_url: person.picture ?? null,
      web_url: `${this.urls.issuer}/${person.preferred_username}`,
    };
    return { body: { ...body, ...person.userinfo } };
  }
}
