import { type Refusals, StandIn } from "./engine";
import type { Grant, Token } from "./grants";
import type { Options } from "./options";
import { groupsOf, isVerified, numericId, type Person } from "./person";
import { type Answer, type Call, formEncode, type Json, type Params, Refusal } from "./server";

type Extra = {
  /** Enterprise Server, at the stand-in's own loopback URL, instead of github.com. */
  enterprise: boolean;
  /** The app's setting for expiring tokens. */
  expiring: boolean;
  /** Whether the `offline_access` scope also brings them. Enterprise Server ignores it before 3.23. */
  offlineScope: boolean;
  /** A GitHub App has permissions instead of scopes. */
  app: "oauth" | "github";
};

// The token endpoint reports every error with status 200.
const tokenError = (error: string, error_description: string) => ({ body: { error, error_description } });
const apiError = (status: number, message: string) => ({ status, body: { message, status: String(status) } });
const orgScopes = ["read:org", "write:org", "admin:org", "user"];
const avatar = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><path fill="#dbe4f0" d="M0 0h8v8H0z"/>
<circle cx="4" cy="3" r="1.5" fill="#46628a"/><circle cx="4" cy="8.2" r="3" fill="#46628a"/></svg>`;

/**
 * A person's `groups` are their organizations, and `invitations` those they have not joined yet. They may also have
 * `bio`, `location`, `company`, `followers`, `public_email` and, to replace the whole address list, `emails`.
 * Without a `picture`, the stand-in serves an avatar.
 */
export class GitHubStandIn extends StandIn<Extra> {
  readonly id = "github";
  readonly label = "GitHub";
  override readonly usualScope = "read:user user:email";
  protected override prefixes = { access: this.options.app === "github" ? "ghu_" : "gho_", refresh: "ghr_" };
  protected override refusals: Refusals = {
    client: tokenError("incorrect_client_credentials", "The client_id and/or client_secret passed are incorrect."),
    code: tokenError("bad_verification_code", "The code passed is incorrect or expired."),
    pkce: tokenError("bad_verification_code", "The code passed is incorrect or expired."),
    redirectUri: tokenError("redirect_uri_mismatch", "The redirect_uri does not match."),
    grantType: tokenError("unsupported_grant_type", "The grant type is not supported."),
    deadGrant: tokenError("bad_refresh_token", "The refresh token passed is incorrect or expired."),
    deadToken: apiError(401, "Bad credentials"),
  };

  constructor(options: Partial<Options & Extra> = {}) {
    super({
      kind: "oauth2",
      accessTokenSeconds: 28_800,
      refreshTokenSeconds: 15_897_600,
      refresh: "rotate",
      refreshEndsAccessToken: true,
      enterprise: false,
      expiring: true,
      offlineScope: !options.enterprise,
      app: "oauth",
      ...options,
    });
  }

  get urls() {
    const { enterprise } = this.options;
    const web = enterprise ? this.url : "https://github.com";
    const api = enterprise ? `${web}/api/v3` : "https://api.github.com";
    return {
      web,
      api,
      avatars: enterprise ? `${web}/avatars` : "https://avatars.githubusercontent.com",
      issuer: `${web}/login/oauth`,
      authorize: `${web}/login/oauth/authorize`,
      token: `${web}/login/oauth/access_token`,
      userinfo: `${api}/user`,
      resource: `${api}/user`,
    };
  }

  protected override settings() {
    return { BASE_URL: this.options.enterprise ? this.url : undefined };
  }

  protected override addRoutes() {
    const { api, avatars } = this.urls;
    this.route("emails", "GET", `${api}/user/emails`, (call) => this.emails(call));
    this.route("orgs", "GET", `${api}/user/orgs`, (call) => {
      const active = this.memberships(call).filter(({ state }) => state === "active");
      const organizations = active.map(({ organization }) => organization);
      return this.paged(call, organizations);
    });
    this.route("memberships", "GET", `${api}/user/memberships/orgs`, (call) => {
      const wanted = this.memberships(call).filter(({ state }) => state === (call.query.state ?? state));
      return this.paged(call, wanted);
    });
    this.route("membership", "GET", `${api}/user/memberships/orgs/:org`, (call) => {
      const org = call.path.org?.toLowerCase();
      const body = this.memberships(call).find(({ organization }) => organization.login.toLowerCase() === org);
      return body ? { body } : apiError(404, "Not Found");
    });
    this.route("revoke", "DELETE", `${api}/applications/:client/grant`, (call) => this.remove(call, "person"));
    this.route("revoke", "DELETE", `${api}/applications/:client/token`, (call) => this.remove(call, "grant"));
    this.route("avatar", "GET", `${avatars}/u/:id`, () => ({
      headers: { "content-type": "image/svg+xml" },
      body: avatar,
    }));
  }

  // GitHub needs neither `response_type` nor, for a code, `grant_type`, and it reads JSON and the query too.
  protected override requestError(request: Params, person: Person, call: Call) {
    return super.requestError({ ...request, response_type: "code" }, person, call);
  }

  protected override tokenParams(call: Call): Params {
    const json = call.headers["content-type"]?.startsWith("application/json") ? JSON.parse(call.body) : {};
    return { grant_type: "authorization_code", ...call.query, ...call.form, ...json };
  }

  protected override askedScopes({ scope = "" }: Params) {
    if (this.options.app === "github") return [];
    return scope.split(/[ ,]/).filter((name) => name && name !== "offline_access");
  }

  protected override isOffline({ request }: Grant) {
    return this.options.expiring || (this.options.offlineScope && /\boffline_access\b/.test(request.scope ?? ""));
  }

  protected override accessSeconds(grant: Grant) {
    return this.isOffline(grant) ? this.options.accessTokenSeconds : null;
  }

  // The answer is form-encoded unless JSON was asked for.
  protected override async token(call: Call): Promise<Answer> {
    const answer = await super.token(call).catch((error) => {
      if (error instanceof Refusal) return error.answer;
      throw error;
    });
    if (call.headers.accept?.includes("application/json")) return answer;
    return { headers: { "content-type": "application/x-www-form-urlencoded" }, body: formEncode(answer.body as Json) };
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const response = await super.tokenResponse(grant, used);
    const refresh_token_expires_in = response.refresh_token && (this.options.refreshTokenSeconds ?? undefined);
    return { ...response, refresh_token_expires_in, token_type: "bearer", scope: grant.scopes.join(",") };
  }

  protected override accessTokenOf(call: Call) {
    if (!call.headers["user-agent"]) throw new Refusal({ status: 403, body: "A User-Agent header is required." });
    return call.headers.authorization?.match(/^(?:Bearer|token) (.+)/i)?.[1];
  }

  protected override profile(person: Person) {
    const { web, api, avatars } = this.urls;
    const login = person.preferred_username ?? `user${person.sub}`;
    return {
      id: numericId(person),
      login,
      type: "User",
      name: person.name ?? null,
      email: person.public_email ?? null,
      avatar_url: person.picture ?? `${avatars}/u/${person.sub}`,
      url: `${api}/users/${login}`,
      html_url: `${web}/${login}`,
      company: person.company ?? null,
      bio: person.bio ?? null,
      location: person.location ?? null,
      followers: person.followers ?? 0,
    };
  }

  private personWith(call: Call, scopes: string[], refusal: Answer) {
    const grant = this.grantOf(call);
    const allowed = this.options.app === "github" || scopes.some((scope) => grant.scopes.includes(scope));
    if (!allowed) throw new Refusal(refusal);
    return this.personOf(grant);
  }

  private emails(call: Call) {
    const person = this.personWith(call, ["user", "user:email"], apiError(404, "Not Found"));
    const primary = { email: person.email, primary: true, verified: isVerified(person), visibility: "private" };
    return { body: person.emails ?? (person.email ? [primary] : []) };
  }

  private memberships(call: Call) {
    const person = this.personWith(call, orgScopes, apiError(403, "You need at least read:org scope or user scope."));
    const membership = (state: string) => (login: string) => ({ state, role: "member", organization: { login } });
    const invitations = (person.invitations ?? []) as string[];
    return [...groupsOf(person).map(membership("active")), ...invitations.map(membership("pending"))];
  }

  private paged(call: Call, items: unknown[]): Answer {
    const size = Math.min(Number(call.query.per_page ?? 30), 100);
    const page = Number(call.query.page ?? 1);
    const next = new URL(`${call.url.pathname}?${formEncode({ ...call.query, page: page + 1 })}`, this.urls.api);
    const body = items.slice((page - 1) * size, page * size);
    return page * size < items.length ? { headers: { link: `<${next}>; rel="next"` }, body } : { body };
  }

  // Revocation takes Basic authentication and a live access token, never a refresh token.
  private remove(call: Call, what: Options["revokes"]): Answer {
    const { clientId, clientSecret } = this.options;
    const [id, secret] = this.basicCredentials(call) ?? [];
    if (id !== clientId || secret !== clientSecret || call.path.client !== id) return apiError(404, "Not Found");
    const value = call.body.startsWith("{") && JSON.parse(call.body).access_token;
    if (!value) return apiError(422, "Validation Failed");
    const grant = this.grants.live(value, "access")?.grant;
    if (!grant) return apiError(404, "Not Found");
    grant.revoked = true;
    if (what === "person") this.revoke(grant);
    return { status: 204 };
  }
}
