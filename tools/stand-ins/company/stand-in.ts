import { randomUUID } from "node:crypto";
import { GenericStandIn } from "@/lib/dev/stand-ins/generic";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { claimsOf, type Person } from "@/lib/dev/stand-ins/person";
import { type Answer, type Call, type Json, type Params, Refusal } from "@/lib/dev/stand-ins/server";
import { now, Signer, type TokenChanges } from "@/lib/dev/stand-ins/signer";

type Claims = (claims: Json, request: Params) => Json;

/** Where a company provider departs from the generic stand-in. Each function gets the person's claims. */
export type Profile = {
  /** Paths on the stand-in's origin. Discovery is under the issuer by default. */
  paths: { issuer: string; authorize: string; token: string; jwks: string; discovery?: string; userinfo?: string };
  options?: Partial<Options>;
  /** Laid over discovery, given the origin. */
  metadata?(origin: string): Json;
  /** What discovery lists. */
  scopes: string[];
  /** It refuses a scope that is not listed, instead of ignoring it. */
  strictScopes?: boolean;
  /** The only values of `prompt` that it takes. */
  prompts?: string[];
  /** An OAuth error to send back, or a page that the browser does not get past. */
  refuseAuthorization?(request: Params): string | Answer | undefined;
  /** It shows its errors on a page of its own, and does not send the browser back. */
  errorPage?: boolean;
  refuseClient?(call: Call): Answer | undefined;
  refuseUserinfo?(request: Params): Answer | undefined;
  /** It sends a refresh token whether or not `offline_access` is asked for. */
  alwaysOffline?: boolean;
  /** It takes only its issuer as the audience of a client's assertion. */
  wantsIssuerAsAudience?: boolean;
  /** It signs with HS256 under the client's secret, and has no keys. */
  signsWithSecret?: boolean;
  /** A sign-in that asks for `offline_access` leaves the person with no session there, unless they had one. */
  offlineEndsSession?: boolean;
  /** Its security events name its origin as their issuer, and have keys of their own. */
  eventsFromOrigin?: boolean;
  deadGrant?: Answer;
  idToken: Claims;
  userinfo?: Claims;
  /** With this, its access tokens are JWTs. */
  accessToken?(claims: Json, origin: string): Json;
  response?(body: Json, request: Params): Json;
};

export const scopesIn = (request: Params) => request.scope?.split(" ") ?? [];

/** A company provider, at which the person signed in an hour ago. Only `prompt=login` makes them do so again. */
export class CompanyStandIn extends GenericStandIn {
  protected override signer = new Signer("RS256", "company");
  /** Whether this client may ask for `offline_access`. Discovery lists it either way. */
  allowsOffline = true;
  /** The subjects who are signed in at the provider itself. */
  readonly sessions = new Set<string>();
  private authenticated = new Set<string>();
  private eventSigner = new Signer("RS256", "company-events");

  constructor(
    override readonly id: string,
    private habits: Profile,
  ) {
    super({ callbackIss: false, jwtAccessTokens: Boolean(habits.accessToken), ...habits.options });
    this.refusals = { deadGrant: habits.deadGrant };
    if (habits.signsWithSecret) this.idToken = { secret: this.options.clientSecret };
  }

  override get urls() {
    const { issuer, authorize, token, jwks, userinfo, discovery } = this.habits.paths;
    return {
      issuer: this.url + issuer,
      discovery: this.url + (discovery ?? `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`),
      authorize: this.url + authorize,
      token: this.url + token,
      jwks: this.url + jwks,
      userinfo: userinfo && this.url + userinfo,
      resource: `${this.url}/resource`,
    };
  }

  protected override addRoutes() {
    super.addRoutes();
    if (this.habits.signsWithSecret) this.route("jwks", "GET", this.urls.jwks, () => ({ body: {} }));
    if (!this.habits.eventsFromOrigin) return;
    const body = { issuer: this.url, jwks_uri: `${this.url}/oauth2/v1/keys` };
    this.route("events", "GET", "/.well-known/ssf-configuration", () => ({ body }));
    this.route("eventKeys", "GET", body.jwks_uri, async () => ({ body: await this.eventSigner.jwks() }));
  }

  override mintEventToken(claims: Json, changes?: TokenChanges) {
    if (!this.habits.eventsFromOrigin) return super.mintEventToken(claims, changes);
    const envelope = { iss: this.url, aud: this.options.clientId, iat: now(), jti: randomUUID() };
    return this.eventSigner.sign({ ...envelope, ...claims }, { header: { typ: "secevent+jwt" }, ...changes });
  }

  protected override metadata(call: Call) {
    const { scopes, signsWithSecret, metadata } = this.habits;
    return {
      ...super.metadata(call),
      scopes_supported: scopes,
      ...(signsWithSecret && { id_token_signing_alg_values_supported: ["HS256"] }),
      ...metadata?.(this.url),
    };
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    const { scopes, strictScopes, prompts, refuseAuthorization, errorPage } = this.habits;
    const isAllowed = (scope: string) => scopes.includes(scope) && (this.allowsOffline || scope !== "offline_access");
    const error =
      super.requestError(request, person, call) ??
      (strictScopes && !scopesIn(request).every(isAllowed) ? "invalid_scope" : undefined) ??
      (prompts && request.prompt && !prompts.includes(request.prompt) ? "invalid_request" : undefined) ??
      refuseAuthorization?.(request);
    if (typeof error === "object") throw new Refusal(error);
    if (error && errorPage) throw new Refusal({ status: 302, headers: { location: "/home/error?errorId=1" } });
    return error;
  }

  protected override approve(person: Person, request: Params) {
    const asksAgain = request.prompt?.split(" ").includes("login");
    if (asksAgain) this.authenticated.add(person.sub);
    if (!(this.habits.offlineEndsSession && scopesIn(request).includes("offline_access")))
      this.sessions.add(person.sub);
    return { ...super.approve(person, request), authTime: this.authenticated.has(person.sub) ? now() : now() - 3600 };
  }

  protected override async authenticate(call: Call) {
    const refusal = this.habits.refuseClient?.(call);
    if (refusal) throw new Refusal(refusal);
    return super.authenticate(call);
  }

  protected override assertionAudiences(call: Call) {
    return this.habits.wantsIssuerAsAudience ? [this.urls.issuer] : super.assertionAudiences(call);
  }

  protected override isOffline(grant: Grant) {
    return this.habits.alwaysOffline ?? grant.scopes.includes("offline_access");
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const body = await super.tokenResponse(grant, used);
    return this.habits.response?.(body, grant.request) ?? body;
  }

  protected override idTokenClaims(person: Person, grant?: Grant) {
    return this.habits.idToken(claimsOf(person), grant?.request ?? {});
  }

  protected override accessTokenClaims(person: Person) {
    return this.habits.accessToken?.(claimsOf(person), this.url) ?? {};
  }

  protected override profile(person: Person, { request }: Grant) {
    const refusal = this.habits.refuseUserinfo?.(request);
    if (refusal) throw new Refusal(refusal);
    return (this.habits.userinfo ?? this.habits.idToken)(claimsOf(person), request);
  }
}
