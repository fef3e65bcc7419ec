import { createHash, X509Certificate } from "node:crypto";
import { jwtVerify } from "jose";
import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { groupsOf, isVerified, type Person } from "@/lib/dev/stand-ins/person";
import { type Answer, type Call, formEncode, type Params, Refusal } from "@/lib/dev/stand-ins/server";
import { now } from "@/lib/dev/stand-ins/signer";

export const PERSONAL_TENANT = "9188040d-6c67-4c5b-b112-36a304b66dad";
export const WORK_TENANT = "3f2b8c1e-5d47-4a90-b6e3-7c1d9a0f4e52";

type Extra = {
  /** What `env()` names: a tenant id, `common`, `organizations` or `consumers`. The server answers for them all. */
  tenant: string;
  /** The app's registered certificate, as PEM. With one, it takes a client assertion and no secret. */
  certificate?: string;
  /** Whether the app's registration adds the optional claim `xms_edov`, and in which form. */
  edov: "boolean" | "string" | "absent";
};

const login = "https://login.microsoftonline.com";
const graph = "https://graph.microsoft.com";
const isGuid = (text: string) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
const graphError = (status: number, code: string) => ({ status, body: { error: { code, message: code } } });

/** An error of the token endpoint. To throttle a refresh, script `entraError("invalid_grant", 50196)`. */
export function entraError(error: string, code: number, status = 400) {
  return { status, body: { error, error_description: `AADSTS${code}: The request was refused.`, error_codes: [code] } };
}

function urlsOf(tenant: string) {
  const issuerTenant = { common: "{tenantid}", organizations: "{tenantid}", consumers: PERSONAL_TENANT }[tenant];
  return {
    issuer: `${login}/${issuerTenant ?? tenant}/v2.0`,
    discovery: `${login}/${tenant}/v2.0/.well-known/openid-configuration`,
    authorize: `${login}/${tenant}/oauth2/v2.0/authorize`,
    token: `${login}/${tenant}/oauth2/v2.0/token`,
    endSession: `${login}/${tenant}/oauth2/v2.0/logout`,
    jwks: `${login}/${tenant}/discovery/v2.0/keys`,
    userinfo: `${graph}/oidc/userinfo`,
    resource: `${graph}/oidc/userinfo`,
  };
}

/** Microsoft Entra ID. A person may have `tid`, `oid` and `roles`; by default they belong to the configured tenant. */
export class MicrosoftStandIn extends StandIn<Extra> {
  readonly id = "microsoft";
  readonly label = "Microsoft";
  protected override refusals: Refusals = {
    client: entraError("invalid_client", 7000215, 401),
    code: entraError("invalid_grant", 54005),
    pkce: entraError("invalid_grant", 501481),
    deadGrant: entraError("invalid_grant", 70008),
    deadToken: graphError(401, "InvalidAuthenticationToken"),
  };
  private assertionIds = new Set<unknown>();

  constructor(options: Partial<Options & Extra> = {}) {
    const habits = { accessTokenSeconds: 4210, refreshTokenSeconds: 90 * 86_400, callbackIss: false };
    super({ ...habits, refresh: "renew", tenant: "common", edov: "boolean", ...options });
  }

  get urls() {
    return urlsOf(this.options.tenant);
  }

  /** The `tid` and `oid` that the person's tokens carry. */
  idsOf(person = this.person) {
    const { tenant } = this.options;
    const tid = String(
      person.tid ?? (isGuid(tenant) ? tenant : tenant === "consumers" ? PERSONAL_TENANT : WORK_TENANT),
    );
    const hash = createHash("sha256").update(person.sub).digest("hex");
    const digits = tid === PERSONAL_TENANT ? hash.slice(0, 16).padStart(32, "0") : hash.slice(0, 32);
    return { tid, oid: String(person.oid ?? digits.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")) };
  }

  protected override settings() {
    return { TENANT: this.options.tenant, CERTIFICATE: this.options.certificate };
  }

  protected override routeUrls() {
    return urlsOf(":tenant");
  }

  protected override addRoutes() {
    this.route("me", "GET", `${graph}/v1.0/me`, (call) => this.me(call));
    for (const owner of [`${graph}/v1.0/me`, `${graph}/v1.0/users/:oid`]) {
      this.route("groups", "POST", `${owner}/getMemberObjects`, (call) => this.memberIds(call));
      this.route("groups", "POST", `${owner}/getMemberGroups`, (call) => {
        const mayRead = this.grantOf(call).scopes.some((scope) => /(Group|GroupMember|Directory)\.Read/i.test(scope));
        return mayRead ? this.memberIds(call) : graphError(403, "Authorization_RequestDenied");
      });
      this.route("groups", "GET", `${owner}/transitiveMemberOf`, (call) => this.memberOf(call));
      this.route("groups", "GET", `${owner}/transitiveMemberOf/microsoft.graph.group`, (call) => this.memberOf(call));
    }
  }

  // PKCE works, but is not advertised.
  protected override metadata(call: Call) {
    const { tenant = "" } = call.path;
    if (!isGuid(tenant) && !["common", "organizations", "consumers"].includes(tenant)) {
      throw new Refusal(entraError("invalid_tenant", 90002));
    }
    return {
      ...super.metadata(call, urlsOf(tenant)),
      code_challenge_methods_supported: undefined,
      scopes_supported: ["openid", "profile", "email", "offline_access"],
      subject_types_supported: ["pairwise"],
      token_endpoint_auth_methods_supported: ["client_secret_post", "private_key_jwt", "client_secret_basic"],
    };
  }

  // Somebody whom the tenant does not admit stays on Microsoft's own error page.
  protected override requestError(request: Params, person: Person, call: Call) {
    const { tid } = this.idsOf(person);
    const admitting = ["common", tid, tid === PERSONAL_TENANT ? "consumers" : "organizations"];
    if (!admitting.includes(call.path.tenant?.toLowerCase() ?? "")) {
      throw new Refusal({ status: 400, body: "AADSTS50020: This account does not exist in the tenant." });
    }
    return request.scope ? super.requestError(request, person, call) : "invalid_request";
  }

  protected override async authenticate(call: Call) {
    const { certificate } = this.options;
    if (!certificate) return super.authenticate(call);
    const valid = await this.isAssertion(call, new X509Certificate(certificate)).catch(() => false);
    if (!valid) throw new Refusal(entraError("invalid_client", 700027, 401));
  }

  private async isAssertion({ form, headers, path }: Call, certificate: X509Certificate) {
    const { clientId } = this.options;
    const { payload, protectedHeader } = await jwtVerify(form.client_assertion ?? "", certificate.publicKey, {
      algorithms: ["PS256", "RS256"],
      issuer: clientId,
      subject: clientId,
      requiredClaims: ["jti", "nbf", "exp"],
    });
    const thumbprint = (hash: string) => createHash(hash).update(certificate.raw).digest("base64url");
    const fresh = !this.assertionIds.has(payload.jti);
    this.assertionIds.add(payload.jti);
    return (
      form.client_assertion_type === "urn:ietf:params:oauth:client-assertion-type:jwt-bearer" &&
      form.client_id === clientId &&
      !(form.client_secret || headers.authorization) &&
      (protectedHeader["x5t#S256"] === thumbprint("sha256") || protectedHeader.x5t === thumbprint("sha1")) &&
      payload.aud === urlsOf(path.tenant ?? "").token &&
      Number(payload.exp) <= now() + 600 &&
      fresh
    );
  }

  // A token serves one resource, and Graph refuses another's.
  protected override grantOf(call: Call) {
    const grant = super.grantOf(call);
    if (grant.scopes.some((scope) => scope.startsWith("api://"))) throw this.refusal("deadToken");
    return grant;
  }

  protected override isOffline(grant: Grant) {
    return grant.scopes.includes("offline_access");
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const response = await super.tokenResponse(grant, used);
    const scope = grant.scopes.filter((name) => name !== "offline_access").join(" ");
    return { ...response, scope, ext_expires_in: response.expires_in };
  }

  // There is no `email_verified`, and above 200 groups the list gives way to a pointer.
  protected override idTokenClaims(person: Person, grant?: Grant) {
    const { tid, oid } = this.idsOf(person);
    const { sub, name, email, roles, groups } = person;
    const has = (scope: string) => grant?.scopes.includes(scope) ?? true;
    const edov = { boolean: isVerified(person), string: isVerified(person) ? "1" : "0", absent: undefined };
    const overage = {
      _claim_names: { groups: "src1" },
      _claim_sources: { src1: { endpoint: `https://graph.windows.net/${tid}/users/${oid}/getMemberObjects` } },
    };
    return {
      ver: "2.0",
      iss: `${login}/${tid}/v2.0`,
      tid,
      sub,
      roles,
      ...(has("profile") && { oid, name, preferred_username: email ?? person.preferred_username }),
      ...(has("email") && email && { email, xms_edov: edov[this.options.edov] }),
      ...(groupsOf(person).length > 200 ? overage : { groups }),
    };
  }

  // The picture is an address in Graph, which a browser cannot load.
  protected override profile({ sub, name, given_name, family_name, email }: Person) {
    return { sub, name, given_name, family_name, email, picture: `${graph}/v1.0/me/photo/$value` };
  }

  private graphPerson(call: Call) {
    const grant = this.grantOf(call);
    const person = this.personOf(grant);
    const allowed = grant.scopes.some((scope) => /(^|\/)(User|Directory)\.Read/i.test(scope));
    const isSelf = !call.path.oid || call.path.oid === this.idsOf(person).oid;
    if (!allowed || !isSelf) throw new Refusal(graphError(403, "Authorization_RequestDenied"));
    return person;
  }

  private me(call: Call) {
    const person = this.graphPerson(call);
    const { tid, oid } = this.idsOf(person);
    const body = {
      id: tid === PERSONAL_TENANT ? oid.replaceAll("-", "").slice(16) : oid,
      displayName: person.name ?? null,
      givenName: person.given_name ?? null,
      surname: person.family_name ?? null,
      mail: person.email ?? null,
      userPrincipalName: person.email ?? person.preferred_username,
      preferredLanguage: person.locale ?? null,
    };
    return { body };
  }

  private directoryGroups(call: Call) {
    const person = this.graphPerson(call);
    if (this.idsOf(person).tid === PERSONAL_TENANT) throw new Refusal(graphError(400, "BadRequest"));
    return groupsOf(person);
  }

  private memberIds(call: Call): Answer {
    const value = this.directoryGroups(call);
    const isJson = call.headers["content-type"]?.startsWith("application/json");
    const valid = isJson && typeof JSON.parse(call.body || "{}").securityEnabledOnly === "boolean";
    return valid ? { body: { value } } : graphError(400, "Request_BadRequest");
  }

  private memberOf(call: Call): Answer {
    const groups = this.directoryGroups(call);
    const start = Number(call.query.$skiptoken ?? 0);
    const end = start + Math.min(Number(call.query.$top ?? 100), 999);
    const value = groups.slice(start, end).map((id) => ({ "@odata.type": "#microsoft.graph.group", id }));
    const next = `${graph}${call.url.pathname}?${formEncode({ ...call.query, $skiptoken: end })}`;
    return { body: { value, "@odata.nextLink": end < groups.length ? next : undefined } };
  }
}
