import { createHash, randomUUID } from "node:crypto";
import { unescape as percentDecode } from "node:querystring";
import { parse } from "node-html-parser";
import { type Grant, Grants, isLive, type Token } from "./grants";
import { defaults, type Options } from "./options";
import { consentPage, formPostPage } from "./pages";
import { claimsOf, makePerson, type Person } from "./person";
import { type Answer, type Call, type Json, type Params, Refusal, redirect, ScriptedServer } from "./server";
import { now, Signer, type TokenChanges } from "./signer";

/** Where the endpoints are. One that is left out does not exist. */
export type Urls = {
  issuer: string;
  authorize: string;
  token: string;
  discovery?: string;
  jwks?: string;
  userinfo?: string;
  revoke?: string;
  endSession?: string;
  /** An API address that answers 200 to a live access token. Apple has none. */
  resource?: string;
};

/** The refusals that providers word in their own ways, with the standards' wording (RFC 6749 §5.2, RFC 6750 §3). */
const refusals = {
  client: { status: 401, body: { error: "invalid_client" } },
  grantType: { status: 400, body: { error: "unsupported_grant_type" } },
  code: { status: 400, body: { error: "invalid_grant", error_description: "The code is unknown, used or expired." } },
  redirectUri: { status: 400, body: { error: "invalid_grant", error_description: "The redirect_uri differs." } },
  pkce: { status: 400, body: { error: "invalid_grant", error_description: "The code_verifier does not match." } },
  deadGrant: { status: 400, body: { error: "invalid_grant", error_description: "The refresh token is dead." } },
  deadToken: {
    status: 401,
    headers: { "www-authenticate": 'Bearer error="invalid_token"' },
    body: { error: "invalid_token" },
  },
};
export type Refusals = Partial<Record<keyof typeof refusals, Answer>>;

/** A provider that follows the standards. A real provider's stand-in overrides the methods where it departs from them. */
export abstract class StandIn<Extra = unknown> extends ScriptedServer {
  /** The provider's id in Lanyard. */
  abstract readonly id: string;
  abstract readonly label: string;
  abstract get urls(): Urls;
  readonly options: Options & Extra;
  readonly grants = new Grants();
  /** Changes every ID token that the token endpoint sends, until it is set to `{}` again. */
  idToken: TokenChanges = {};
  /** What a client asks for to sign somebody in. */
  readonly usualScope: string = "openid profile email offline_access";
  protected refusals: Refusals = {};
  protected denial = "access_denied";
  protected prefixes: { access?: string; refresh?: string } = {};
  protected signer = new Signer("RS256", this.constructor.name);
  private people = new Map<string, Person>();
  private chosen = this.remember(makePerson());

  constructor(options: Partial<Options> & Extra) {
    super();
    this.options = { ...defaults, ...options };
  }

  async start() {
    await this.listen(this.options.port);
    const { discovery, jwks, authorize, token, userinfo, revoke, endSession } = this.routeUrls();
    const isRefresh = (call: Call) => this.tokenParams(call).grant_type === "refresh_token";
    this.route("authorize", "GET", authorize, (call) => this.authorize(call));
    this.route("token", "POST", token, (call) => this.token(call));
    this.route("refresh", "POST", token, (call) => this.token(call), isRefresh);
    if (discovery) this.route("discovery", "GET", discovery, (call) => ({ body: this.metadata(call) }));
    if (jwks) this.route("jwks", "GET", jwks, async () => ({ body: await this.signer.jwks() }));
    if (userinfo) this.route("userinfo", "*", userinfo, (call) => this.userinfo(call));
    if (revoke) this.route("revoke", "POST", revoke, (call) => this.revocation(call));
    if (endSession) this.route("endSession", "*", endSession, (call) => this.endSession(call));
    this.addRoutes();
    return this;
  }

  // What a test uses.

  /** Who signs in next. Setting it also changes what the provider says of that subject from now on. */
  get person() {
    return this.people.get(this.chosen.sub) ?? this.chosen;
  }

  set person(person: Person) {
    this.chosen = this.remember(person);
  }

  /** Adds or changes a person without choosing them. */
  remember(person: Person) {
    this.people.set(person.sub, person);
    return person;
  }

  /** The settings that turn this provider on. */
  env(id = this.id): Record<string, string> {
    const settings = { ID: this.options.clientId, SECRET: this.options.clientSecret, ...this.settings() };
    const named = Object.entries(settings).map(([name, value]) => [`AUTH_${id.toUpperCase()}_${name}`, value]);
    return Object.fromEntries(named.filter(([, value]) => value !== undefined));
  }

  /** The same address on loopback. For an authorization URL, `person` chooses who signs in on that one request. */
  localUrl(address: string | URL, person?: Person) {
    const { pathname, search } = new URL(address);
    const url = new URL(this.url + pathname + search);
    if (person) url.searchParams.set("stand_in_person", this.remember(person).sub);
    return url.href;
  }

  /** Visits an authorization URL as a browser would. Gives the callback's URL, and its form if it is a POST. */
  async visit(authorizationUrl: string | URL, person?: Person): Promise<{ url: string; form?: URLSearchParams }> {
    const response = await fetch(this.localUrl(authorizationUrl, person), { redirect: "manual" });
    const [location, body] = [response.headers.get("location"), await response.text()];
    if (location) return { url: location };
    const form = parse(body).querySelector("form[method=post]");
    if (!form) throw new Error(`${this.label} did not send the browser back: ${response.status} ${body}`);
    const fields = form.querySelectorAll("input").map(({ attributes }) => [attributes.name, attributes.value]);
    return { url: form.attributes.action ?? "", form: new URLSearchParams(fields as string[][]) };
  }

  /** The person removes the app in their settings at the provider. */
  revoke(person: Pick<Person, "sub"> = this.person) {
    this.grants.revoke(person.sub);
  }

  /** Ends access tokens early, everybody's by default, and leaves refresh tokens good. */
  expireAccessTokens(person?: Pick<Person, "sub">) {
    for (const token of this.grants.all()) {
      if (token.kind === "access" && (!person || token.grant.sub === person.sub)) token.expiresAt = 0;
    }
  }

  /** Whether the provider would accept this access or refresh token now. */
  accepts(token: string) {
    return this.grants.live(token) !== undefined;
  }

  /** Whether any token of the person's still works. */
  hasGrant(person: Pick<Person, "sub"> = this.person) {
    return this.grants.all().some((token) => token.kind !== "code" && token.grant.sub === person.sub && isLive(token));
  }

  /** The provider's session id from the person's latest sign-in. */
  sidOf(person: Pick<Person, "sub"> = this.person) {
    return this.grants.all().findLast(({ kind, grant }) => kind === "code" && grant.sub === person.sub)?.grant.sid;
  }

  /** Signs with a new key from now on, and withdraws the old one. */
  rotateKey() {
    this.signer.rotate();
  }

  /** Tokens as the code exchange would send them, for a test that has no need of a sign-in. */
  mintTokens(person = this.person, scope = this.usualScope) {
    return this.tokenResponse(this.approve(this.remember(person), { scope }));
  }

  /** An ID token as a native app or a sign-in button would get it. */
  mintIdToken(person = this.person, changes: TokenChanges = {}) {
    return this.signIdToken(person, { jti: randomUUID(), auth_time: now() }, changes);
  }

  /** Back-Channel Logout §2.4. It names the subject; add `claims: { sid }` for one session. */
  mintLogoutToken(person = this.person, changes: TokenChanges = {}) {
    const { iss = this.urls.issuer, sub } = this.idTokenClaims(person);
    const events = { "http://schemas.openid.net/event/backchannel-logout": {} };
    const claims = { iss, sub, aud: this.options.clientId, iat: now(), exp: now() + 120, jti: randomUUID(), events };
    return this.signer.sign(claims, { ...changes, header: { typ: "logout+jwt", ...changes.header } });
  }

  /** A security event token (RFC 8417) with these claims, such as `events` and `sub_id`. */
  mintEventToken(claims: Json, changes: TokenChanges = {}) {
    const envelope = { iss: this.urls.issuer, aud: this.options.clientId, iat: now(), jti: randomUUID() };
    const header = { typ: "secevent+jwt", ...changes.header };
    return this.signer.sign({ ...envelope, ...claims }, { ...changes, header });
  }

  override reset() {
    super.reset();
    this.idToken = {};
  }

  // What a provider overrides.

  /** The addresses as routes, which may have `:name` parts. */
  protected routeUrls() {
    return this.urls;
  }

  protected addRoutes() {}

  /** Settings beyond the id and the secret, without their `AUTH_<ID>_`. */
  protected settings(): Params {
    return {};
  }

  protected profile(person: Person, _grant: Grant): Json {
    return claimsOf(person);
  }

  protected idTokenClaims(person: Person, _grant?: Grant): Json {
    return claimsOf(person);
  }

  protected metadata(_call: Call, urls = this.urls): Json {
    const { options } = this;
    return {
      issuer: urls.issuer,
      authorization_endpoint: urls.authorize,
      token_endpoint: urls.token,
      jwks_uri: urls.jwks,
      userinfo_endpoint: urls.userinfo,
      revocation_endpoint: urls.revoke,
      end_session_endpoint: urls.endSession,
      response_types_supported: ["code"],
      subject_types_supported: ["public"],
      id_token_signing_alg_values_supported: [this.signer.alg],
      token_endpoint_auth_methods_supported: options.clientAuth.map((method) =>
        method.replace(/^(basic|post)$/, "client_secret_$1"),
      ),
      code_challenge_methods_supported: options.pkce === "ignored" ? undefined : ["S256"],
      authorization_response_iss_parameter_supported: options.callbackIss ? true : undefined,
    };
  }

  protected authorize(call: Call): Answer {
    const { stand_in_person, stand_in_decision, ...request } = call.query;
    // RFC 6749 §4.1.2.1: with a wrong client or redirect URI, the browser is not sent back.
    if (request.client_id !== this.options.clientId) return { status: 400, body: "Unknown client_id." };
    const { redirect_uri = "" } = request;
    const registered = URL.canParse(redirect_uri) && (this.options.redirectUris?.includes(redirect_uri) ?? true);
    if (!registered) return { status: 400, body: "Unregistered redirect_uri." };

    const person = this.people.get(stand_in_person ?? "") ?? this.person;
    const error = this.requestError(request, person, call);
    if (error) return this.sendBack(request, { error });
    if (this.options.consentPage && !stand_in_decision) {
      return consentPage(this.label, person.name ?? person.sub, call.query);
    }
    if (this.options.deny || stand_in_decision === "deny") return this.sendBack(request, { error: this.denial });
    return this.sendBack(request, this.callbackParams(this.approve(person, request)));
  }

  /** The OAuth error that an authorization request earns, if any. */
  protected requestError(request: Params, _person: Person, _call: Call): string | undefined {
    if (request.response_type !== "code") return "unsupported_response_type";
    if (this.options.pkce === "ignored") return undefined;
    const usesPkce = request.code_challenge || this.options.pkce === "required";
    return usesPkce && (!request.code_challenge || request.code_challenge_method !== "S256")
      ? "invalid_request"
      : undefined;
  }

  protected askedScopes(request: Params, _person: Person) {
    return request.scope?.split(" ").filter(Boolean) ?? [];
  }

  protected approve(person: Person, request: Params): Grant {
    const { sub } = person;
    const asked = this.askedScopes(request, person);
    const scopes = this.options.grantScopes?.(asked) ?? asked;
    const firstConsent = !this.grants.consentOf(sub);
    this.grants.consent(sub, scopes);
    return { sub, scopes, request, firstConsent, sid: randomUUID(), authTime: now(), revoked: false };
  }

  protected callbackParams(grant: Grant): Params {
    return { code: this.grants.issue("code", grant, 600) };
  }

  protected sendBack({ redirect_uri = "", response_mode, state }: Params, result: Params) {
    const { callbackIss } = this.options;
    const params = { ...result, state, iss: callbackIss === true ? this.urls.issuer : callbackIss || undefined };
    return response_mode === "form_post" ? formPostPage(redirect_uri, params) : redirect(redirect_uri, params);
  }

  protected tokenParams(call: Call) {
    return call.form;
  }

  protected async token(call: Call): Promise<Answer> {
    await this.authenticate(call);
    const params = this.tokenParams(call);
    if (params.grant_type === "authorization_code") return { body: await this.exchange(params) };
    if (params.grant_type === "refresh_token") return { body: await this.refresh(params) };
    throw this.refusal("grantType");
  }

  protected async authenticate(call: Call) {
    const { client_id, client_secret } = this.tokenParams(call);
    const basic = this.basicCredentials(call);
    const [id, secret] = basic ?? [client_id, client_secret];
    // RFC 6749 §2.3: one way of authenticating in a request, never two.
    const allowed = this.options.clientAuth.includes(basic ? "basic" : "post") && !(basic && client_secret);
    if (!allowed || id !== this.options.clientId || !(await this.isSecret(secret))) throw this.refusal("client");
  }

  protected basicCredentials(call: Call) {
    const encoded = call.headers.authorization?.match(/^Basic (.+)/i)?.[1];
    if (!encoded) return undefined;
    const [id = "", ...rest] = Buffer.from(encoded, "base64").toString().split(":");
    const parts = [id, rest.join(":")];
    return this.options.decodesBasic ? parts.map((part) => percentDecode(part.replaceAll("+", " "))) : parts;
  }

  protected async isSecret(secret?: string) {
    return secret === this.options.clientSecret;
  }

  protected exchange(params: Params) {
    const code = this.grants.live(params.code, "code");
    if (!code) throw this.refusal("code");
    code.spent = true;
    const { redirect_uri, code_challenge } = code.grant.request;
    if (params.redirect_uri !== redirect_uri) throw this.refusal("redirectUri");
    // RFC 9700 §2.1.1: a verifier without a challenge is refused too.
    const proof = params.code_verifier && createHash("sha256").update(params.code_verifier).digest("base64url");
    if (this.options.pkce !== "ignored" && proof !== code_challenge) throw this.refusal("pkce");
    return this.tokenResponse(code.grant);
  }

  protected refresh(params: Params) {
    const { refresh, refreshEndsAccessToken, refreshGraceSeconds = 0 } = this.options;
    const used = this.grants.find(params.refresh_token, "refresh");
    if (used?.usedAt && Date.now() - used.usedAt < refreshGraceSeconds * 1000) used.spent = false;
    if (used?.spent && refresh === "rotate-strict") used.grant.revoked = true;
    if (!used || !isLive(used)) throw this.refusal("deadGrant");
    used.usedAt ??= Date.now();
    used.spent = refresh === "rotate" || refresh === "rotate-strict";
    if (refreshEndsAccessToken) {
      for (const token of this.grants.all()) token.spent ||= token.kind === "access" && token.grant === used.grant;
    }
    return this.tokenResponse(used.grant, used);
  }

  /** Whether this grant has earned a refresh token. */
  protected isOffline(_grant: Grant) {
    return true;
  }

  protected accessSeconds(_grant: Grant) {
    return this.options.accessTokenSeconds;
  }

  /** `used` is the refresh token, when this answers a refresh. */
  protected async tokenResponse(grant: Grant, used?: Token): Promise<Json> {
    const { kind, refresh, refreshTokenSeconds } = this.options;
    const seconds = this.accessSeconds(grant);
    const sendsRefreshToken = refresh !== "none" && (used ? refresh !== "static" : this.isOffline(grant));
    const session = { nonce: used ? undefined : grant.request.nonce, auth_time: grant.authTime, sid: grant.sid };
    return {
      access_token: this.grants.issue("access", grant, seconds, this.prefixes.access),
      token_type: "Bearer",
      expires_in: seconds ?? undefined,
      refresh_token: sendsRefreshToken
        ? this.grants.issue("refresh", grant, refreshTokenSeconds, this.prefixes.refresh)
        : undefined,
      scope: grant.scopes.join(" "),
      id_token:
        kind === "oidc" && this.wantsIdToken(grant)
          ? await this.signIdToken(this.personOf(grant), session, this.idToken, grant)
          : undefined,
    };
  }

  protected wantsIdToken(grant: Grant) {
    return grant.scopes.includes("openid");
  }

  private signIdToken(person: Person, session: Json, changes: TokenChanges, grant?: Grant) {
    const envelope = { iss: this.urls.issuer, aud: this.options.clientId, iat: now(), exp: now() + 3600 };
    const claims = { ...envelope, ...session, ...this.idTokenClaims(person, grant), ...person.idToken };
    return this.signer.sign(claims, changes);
  }

  protected accessTokenOf(call: Call) {
    return call.headers.authorization?.match(/^Bearer (.+)/i)?.[1];
  }

  /** The grant behind an API request. Refuses a request without a live access token. */
  protected grantOf(call: Call) {
    const token = this.grants.live(this.accessTokenOf(call), "access");
    if (!token) throw this.refusal("deadToken");
    return token.grant;
  }

  protected personOf(grant: Grant) {
    return this.people.get(grant.sub) ?? { sub: grant.sub };
  }

  protected userinfo(call: Call): Answer {
    const grant = this.grantOf(call);
    const person = this.personOf(grant);
    return { body: { ...this.profile(person, grant), ...person.userinfo } };
  }

  /** RFC 7009 §2.2: an unknown token gets a 200 as well. */
  protected async revocation(call: Call): Promise<Answer> {
    await this.authenticate(call);
    if (!call.form.token) return { status: 400, body: { error: "invalid_request" } };
    const grant = this.grants.live(call.form.token)?.grant;
    if (grant) grant.revoked = true;
    if (grant && this.options.revokes === "person") this.revoke(grant);
    return {};
  }

  private endSession(call: Call): Answer {
    const { post_logout_redirect_uri, id_token_hint, client_id, state } = { ...call.query, ...call.form };
    if (!post_logout_redirect_uri) return { body: "You are signed out." };
    // RP-Initiated Logout §3: the provider redirects only when it can tell which client is asking.
    if (!id_token_hint && client_id !== this.options.clientId) return { status: 400, body: "Unknown client." };
    return redirect(post_logout_redirect_uri, { state });
  }

  protected refusal(reason: keyof Refusals) {
    return new Refusal(this.refusals[reason] ?? refusals[reason]);
  }
}
