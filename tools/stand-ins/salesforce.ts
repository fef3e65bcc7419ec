import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { isVerified, type Person } from "@/lib/dev/stand-ins/person";
import type { Call } from "@/lib/dev/stand-ins/server";

type Extra = {
  /** What token responses name. The REST API answers at both of `INSTANCES`. */
  instanceUrl: string;
};

export const INSTANCES = ["https://acme.my.salesforce.com", "https://acme-eu.my.salesforce.com"] as const;

const login = "https://login.salesforce.com";
const ORG = "00D5g000004ACME";
const SYNONYMS: Record<string, string> = { offline_access: "refresh_token", profile: "id", email: "id" };
const idOf = ({ sub }: { sub: string }) => `${login}/id/${ORG}/005${sub}`;

export class SalesforceStandIn extends StandIn<Extra> {
  readonly id = "salesforce";
  readonly label = "Salesforce";
  readonly urls = {
    issuer: login,
    discovery: `${login}/.well-known/openid-configuration`,
    jwks: `${login}/id/keys`,
    authorize: `${login}/services/oauth2/authorize`,
    token: `${login}/services/oauth2/token`,
    revoke: `${login}/services/oauth2/revoke`,
    userinfo: `${login}/services/oauth2/userinfo`,
    resource: `${INSTANCES[0]}/services/data/v62.0/limits`,
  };
  protected override refusals: Refusals = {
    client: { status: 400, body: { error: "invalid_client", error_description: "invalid client credentials" } },
    deadGrant: { status: 400, body: { error: "invalid_grant", error_description: "expired access/refresh token" } },
    deadToken: { status: 403, body: "Bad_OAuth_Token" },
  };

  constructor(options: Partial<Options & Extra> = {}) {
    super({ callbackIss: false, accessTokenSeconds: 7200, pkce: "required", instanceUrl: INSTANCES[0], ...options });
  }

  protected override addRoutes() {
    for (const instance of INSTANCES) {
      this.route("resource", "GET", `${instance}/services/data/v62.0/limits`, (call) => this.limits(call));
    }
  }

  private limits(call: Call) {
    const isLive = this.grants.live(this.accessTokenOf(call), "access");
    if (isLive && `https://${call.headers.host}` === this.options.instanceUrl) return { body: {} };
    return { status: 401, body: [{ message: "Session expired or invalid", errorCode: "INVALID_SESSION_ID" }] };
  }

  protected override isOffline({ scopes }: Grant) {
    return scopes.includes("refresh_token") || scopes.includes("offline_access");
  }

  // Its tokens end, but it does not say when.
  protected override async tokenResponse(grant: Grant, used?: Token) {
    return {
      ...(await super.tokenResponse(grant, used)),
      expires_in: undefined,
      scope: [...new Set(grant.scopes.map((scope) => SYNONYMS[scope] ?? scope))].join(" "),
      instance_url: this.options.instanceUrl,
      id: idOf(grant),
      issued_at: String(Date.now()),
      signature: "c2lnbmF0dXJl",
    };
  }

  protected override idTokenClaims(person: Person) {
    return { sub: idOf(person) };
  }

  protected override profile(person: Person) {
    const { name, given_name, family_name, preferred_username, picture, email } = person;
    const ids = { sub: idOf(person), user_id: `005${person.sub}`, organization_id: ORG };
    return {
      ...ids,
      name,
      given_name,
      family_name,
      preferred_username,
      picture,
      email,
      email_verified: isVerified(person),
    };
  }
}
