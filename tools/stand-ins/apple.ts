import { generateKeyPairSync } from "node:crypto";
import { jwtVerify, SignJWT } from "jose";
import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { isVerified, type Person } from "@/lib/dev/stand-ins/person";
import { type Call, type Params, Refusal } from "@/lib/dev/stand-ins/server";
import { now } from "@/lib/dev/stand-ins/signer";

type Extra = {
  /** Apple takes only https redirect URIs, and none on localhost. This waives the rule for an app under test. */
  allowLoopback: boolean;
};

const issuer = "https://appleid.apple.com";
const longestSecretSeconds = 15_777_000;
const error = (code: string) => ({ status: 400, body: { error: code } });

/** `env()` gives a ready-made client secret. `key` is what a client needs to mint its own. */
export class AppleStandIn extends StandIn<Extra> {
  readonly id = "apple";
  readonly label = "Apple";
  readonly urls = {
    issuer,
    discovery: `${issuer}/.well-known/openid-configuration`,
    authorize: `${issuer}/auth/authorize`,
    token: `${issuer}/auth/token`,
    revoke: `${issuer}/auth/revoke`,
    jwks: `${issuer}/auth/keys`,
  };
  private keyPair = generateKeyPairSync("ec", { namedCurve: "P-256" });
  readonly key = {
    teamId: "TEAM123456",
    keyId: "KEY1234567",
    privateKey: String(this.keyPair.privateKey.export({ type: "pkcs8", format: "pem" })),
  };
  override readonly usualScope = "name email";
  protected override denial = "user_cancelled_authorize";
  protected override refusals: Refusals = { client: error("invalid_client"), deadGrant: error("invalid_grant") };

  constructor(options: Partial<Options & Extra> = {}) {
    const habits = { clientId: "com.example.stand-in", callbackIss: false, allowLoopback: false };
    super({ clientAuth: ["post"], pkce: "ignored", revokes: "person", ...habits, ...options });
  }

  override async start() {
    this.options.clientSecret = await this.mintSecret();
    return super.start();
  }

  mintSecret(seconds = 90 * 86_400) {
    const claims = { iss: this.key.teamId, sub: this.options.clientId, aud: issuer, iat: now(), exp: now() + seconds };
    return new SignJWT(claims).setProtectedHeader({ alg: "ES256", kid: this.key.keyId }).sign(this.keyPair.privateKey);
  }

  protected override async isSecret(secret = "") {
    const verified = await jwtVerify(secret, this.keyPair.publicKey, {
      algorithms: ["ES256"],
      issuer: this.key.teamId,
      subject: this.options.clientId,
      audience: issuer,
      requiredClaims: ["iat", "exp"],
    }).catch(() => undefined);
    return (
      verified?.protectedHeader.kid === this.key.keyId && Number(verified.payload.exp) <= now() + longestSecretSeconds
    );
  }

  // Apple shows its own error page for these, and does not send the browser back.
  protected override requestError(request: Params, person: Person, call: Call) {
    const refuse = (body: string) => new Refusal({ status: 400, body });
    const { protocol, hostname } = new URL(request.redirect_uri ?? "");
    if (!this.options.allowLoopback && (protocol !== "https:" || /^(localhost|[\d.]+|\[.*\])$/.test(hostname))) {
      throw refuse("invalid_request: the redirect_uri must be https on a domain, unless allowLoopback is set.");
    }
    const scopes = this.askedScopes(request, person).filter((scope) => scope !== "openid");
    if (scopes.some((scope) => scope !== "name" && scope !== "email")) throw refuse("invalid_scope");
    if (scopes.length > 0 && request.response_mode !== "form_post") {
      throw refuse("invalid_request: response_mode must be form_post when name or email is asked for.");
    }
    return super.requestError(request, person, call);
  }

  // The name is sent once, unsigned, and is in no token.
  protected override callbackParams(grant: Grant) {
    const { given_name: firstName, family_name: lastName, email } = this.personOf(grant);
    const user = JSON.stringify({
      name: grant.scopes.includes("name") && (firstName || lastName) ? { firstName, lastName } : undefined,
      email: grant.scopes.includes("email") ? email : undefined,
    });
    return { ...super.callbackParams(grant), user: grant.firstConsent && user !== "{}" ? user : undefined };
  }

  protected override wantsIdToken() {
    return true;
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    return { ...(await super.tokenResponse(grant, used)), scope: undefined };
  }

  // The flags are strings, "false" included.
  protected override idTokenClaims(person: Person) {
    const { sub, email } = person;
    const flags = email && {
      email_verified: String(isVerified(person)),
      is_private_email: String(email.endsWith("@privaterelay.appleid.com")),
    };
    return { sub, email, ...flags, nonce_supported: true, sid: undefined };
  }
}
