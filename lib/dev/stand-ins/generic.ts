import { randomUUID } from "node:crypto";
import { jwtVerify } from "jose";
import { StandIn, type Urls } from "./engine";
import type { Grant, Token } from "./grants";
import type { Options } from "./options";
import type { Person } from "./person";
import type { Call, Json } from "./server";
import { now, Signer, type TokenChanges } from "./signer";

export { makePerson, type Person } from "./person";

/** An OpenID Connect or plain OAuth 2 provider with no habits of its own, addressed by its loopback URL. */
export class GenericStandIn extends StandIn {
  readonly id: string = "acme";
  readonly label: string = "Acme";
  /** Changes every access token that is a JWT. */
  accessToken: TokenChanges = {};
  private assertions = new Set<unknown>();
  protected override signer = new Signer("ES256");

  get urls(): Urls & { resource: string } {
    const { url, options } = this;
    const openId = {
      discovery: `${url}/.well-known/openid-configuration`,
      jwks: `${url}/jwks`,
      endSession: `${url}/logout`,
    };
    return {
      issuer: options.issuerSlash ? `${url}/` : url,
      authorize: `${url}/authorize`,
      token: `${url}/token`,
      userinfo: options.userinfo ? `${url}/userinfo` : undefined,
      revoke: `${url}/revoke`,
      resource: `${url}/resource`,
      ...(options.kind === "oidc" && openId),
    };
  }

  protected override addRoutes() {
    this.route("resource", "*", this.urls.resource, (call) => {
      const { sub, scopes } = this.grantOf(call);
      return { body: { sub, scopes } };
    });
  }

  protected override async authenticate(call: Call) {
    const { clientAuth, clientId, clientKey } = this.options;
    const { client_id, client_secret, client_assertion, client_assertion_type } = call.form;
    if (client_secret !== undefined || call.headers.authorization) return super.authenticate(call);
    if (!client_assertion && clientAuth.includes("none") && client_id === clientId) return;

    // RFC 7523 §3, and OpenID Connect Core §9: an assertion is good once.
    const isJwt = client_assertion_type === "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
    if (!isJwt || !clientKey || !clientAuth.includes("private_key_jwt")) throw this.refusal("client");
    const options = { issuer: clientId, subject: clientId, audience: this.assertionAudiences(call) };
    const verified = await jwtVerify(client_assertion ?? "", clientKey, {
      ...options,
      requiredClaims: ["exp", "jti"],
    }).catch(() => null);
    if (!verified || this.assertions.has(verified.payload.jti)) throw this.refusal("client");
    this.assertions.add(verified.payload.jti);
  }

  protected assertionAudiences(call: Call) {
    return [this.urls.issuer, this.urls.token, call.url.href];
  }

  protected accessTokenClaims(person: Person): Json {
    return { sub: person.sub };
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const body = await super.tokenResponse(grant, used);
    if (!this.options.jwtAccessTokens) return body;
    const person = this.personOf(grant);
    const envelope = { iss: this.urls.issuer, aud: "api", iat: now(), exp: now() + 3600, jti: randomUUID() };
    const claims = { ...envelope, ...this.accessTokenClaims(person), ...person.accessToken };
    const jwt = await this.signer.sign(claims, this.accessToken);
    return { ...body, access_token: this.grants.rename(String(body.access_token), jwt) };
  }

  /** Userinfo as a JWT, for `next("userinfo", …)`. */
  async signedUserinfo(claims: Json, changes?: TokenChanges) {
    const body = await this.signer.sign({ iss: this.urls.issuer, aud: this.options.clientId, ...claims }, changes);
    return { headers: { "content-type": "application/jwt" }, body };
  }

  protected override settings() {
    const { authorize, token, userinfo } = this.urls;
    if (this.options.kind === "oidc") return { ISSUER: this.url };
    return { AUTHORIZATION_URL: authorize, TOKEN_URL: token, USERINFO_URL: userinfo };
  }
}

export function startStandIn(options: Partial<Options> = {}) {
  // The settings of a plain OAuth 2 provider name no issuer that `iss` could be compared with.
  return new GenericStandIn({ callbackIss: options.kind !== "oauth2", ...options }).start();
}
