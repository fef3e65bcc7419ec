import { createHmac } from "node:crypto";
import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import type { Person } from "@/lib/dev/stand-ins/person";
import { type Answer, type Call, type Json, type Params, Refusal } from "@/lib/dev/stand-ins/server";

type Extra = {
  /** The app's "Require app secret" setting. A proof that is sent is checked either way. */
  requireProof: boolean;
  /** The life of an exchanged token. With `null`, the answer has no `expires_in`. */
  longLivedSeconds: number | null;
};

/** Graph's `error` is an object. Codes 190 and 102 mean a dead token; 1, 2, 4, 17, 341 and 368 pass. */
export function facebookError(code: number, message: string, error_subcode?: number) {
  return { status: 400, body: { error: { message, type: "OAuthException", code, error_subcode, fbtrace_id: "A1" } } };
}

const graph = "https://graph.facebook.com";

function urlsOf(version: string) {
  return {
    issuer: "https://www.facebook.com",
    authorize: `https://www.facebook.com/${version}/dialog/oauth`,
    token: `${graph}/${version}/oauth/access_token`,
    userinfo: `${graph}/${version}/me`,
    resource: `${graph}/${version}/me`,
  };
}

/** It has no refresh tokens. The endpoint `exchange` trades a short-lived access token for a long-lived one. */
export class FacebookStandIn extends StandIn<Extra> {
  readonly id = "facebook";
  readonly label = "Facebook";
  readonly urls = urlsOf("v24.0");
  override readonly usualScope = "email";
  protected override prefixes = { access: "EAA" };
  protected override refusals: Refusals = {
    client: facebookError(1, "Error validating client secret."),
    code: facebookError(100, "This authorization code is invalid or has been used."),
    pkce: facebookError(100, "The code verifier does not match."),
    redirectUri: facebookError(100, "The redirect_uri differs from the one in the dialog."),
    grantType: facebookError(100, "Unsupported grant type."),
    deadGrant: facebookError(100, "Unsupported grant type."),
  };
  private deadlines = new WeakMap<Grant, number>();

  constructor(options: Partial<Options & Extra> = {}) {
    const habits = { accessTokenSeconds: 5400, callbackIss: false, requireProof: false, longLivedSeconds: 5_183_944 };
    super({ kind: "oauth2", refresh: "none", ...habits, ...options });
  }

  protected override routeUrls() {
    return urlsOf(":version");
  }

  protected override addRoutes() {
    const { token } = this.routeUrls();
    const permissions = `${graph}/:version/:user/permissions`;
    const isExchange = (call: Call) => this.tokenParams(call).grant_type === "fb_exchange_token";
    this.route("token", "GET", token, (call) => this.token(call));
    this.route("exchange", "*", token, (call) => this.lengthen(call), isExchange);
    this.route("revoke", "DELETE", permissions, (call) => this.removeApp(call));
    this.route("permissions", "GET", permissions, (call) => {
      const { request, scopes } = this.grantOf(call);
      const status = (permission: string) => (scopes.includes(permission) ? "granted" : "declined");
      return { body: { data: this.askedScopes(request).map((name) => ({ permission: name, status: status(name) })) } };
    });
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    return super.requestError({ response_type: "code", ...request }, person, call);
  }

  protected override askedScopes({ scope = "" }: Params) {
    return [...new Set(["public_profile", ...scope.split(/[ ,]/).filter(Boolean)])];
  }

  protected override tokenParams(call: Call): Params {
    return { grant_type: "authorization_code", ...call.query, ...call.form };
  }

  // The answer does not say which scopes were granted; `/me/permissions` does.
  protected override async tokenResponse(grant: Grant) {
    return { ...(await super.tokenResponse(grant)), token_type: "bearer", scope: undefined };
  }

  // Exchanging a second time does not move the deadline.
  private async lengthen(call: Call): Promise<Answer> {
    await this.authenticate(call);
    const grant = this.liveGrant(this.tokenParams(call).fb_exchange_token);
    const deadline = this.deadlines.get(grant) ?? Date.now() + (this.options.longLivedSeconds ?? Infinity) * 1000;
    this.deadlines.set(grant, deadline);
    const seconds = deadline === Infinity ? null : Math.round((deadline - Date.now()) / 1000);
    const access_token = this.grants.issue("access", grant, seconds, this.prefixes.access);
    return { body: { access_token, token_type: "bearer", expires_in: seconds ?? undefined } };
  }

  protected override accessTokenOf(call: Call) {
    return super.accessTokenOf(call) ?? this.tokenParams(call).access_token;
  }

  // A dead token gets a 400, not a 401.
  private liveGrant(value?: string) {
    const live = this.grants.live(value, "access");
    if (live) return live.grant;
    const dead = this.grants.find(value, "access");
    throw new Refusal(facebookError(190, "Error validating access token.", dead && (dead.grant.revoked ? 458 : 463)));
  }

  protected override grantOf(call: Call) {
    const token = this.accessTokenOf(call) ?? "";
    const grant = this.liveGrant(token);
    const proof = this.tokenParams(call).appsecret_proof;
    const expected = createHmac("sha256", this.options.clientSecret).update(token).digest("hex");
    if ((proof || this.options.requireProof) && proof !== expected) {
      throw new Refusal(facebookError(100, "The appsecret_proof is missing or invalid."));
    }
    return grant;
  }

  // Only the fields that were named come back.
  protected override userinfo(call: Call) {
    const profile = super.userinfo(call).body as Json;
    const fields: string[] = `id,${call.query.fields ?? "name"}`.replace(/\{.*?\}|\.\w+\(.*?\)/g, "").split(",");
    return { body: Object.fromEntries(Object.entries(profile).filter(([name]) => fields.includes(name))) };
  }

  protected override profile(person: Person, grant: Grant) {
    return {
      id: person.sub,
      name: person.name,
      first_name: person.given_name,
      middle_name: person.middle_name,
      last_name: person.family_name,
      email: grant.scopes.includes("email") ? person.email : undefined,
      picture: person.picture && { data: { url: person.picture, is_silhouette: false } },
    };
  }

  private removeApp(call: Call): Answer {
    const { user = "" } = call.path;
    const asApp = this.accessTokenOf(call) === `${this.options.clientId}|${this.options.clientSecret}`;
    const sub = asApp ? user : this.grantOf(call).sub;
    if (sub === "me" || ![sub, "me"].includes(user)) return facebookError(100, "Unsupported delete request.", 33);
    this.revoke({ sub });
    return { body: { success: true } };
  }
}
