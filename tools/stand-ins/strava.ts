import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { numericId, type Person } from "@/lib/dev/stand-ins/person";
import type { Call, Params } from "@/lib/dev/stand-ins/server";
import { now } from "@/lib/dev/stand-ins/signer";

const SCOPE = /^(read|read_all|profile:(read_all|write)|activity:(read|read_all|write))$/;
const HOUR_MS = 3_600_000;

function fault(status: number, resource: string, field: string) {
  const message = status === 401 ? "Authorization Error" : "Bad Request";
  return { status, body: { message, errors: [{ resource, field, code: "invalid" }] } };
}

export class StravaStandIn extends StandIn {
  readonly id = "strava";
  readonly label = "Strava";
  readonly urls = {
    issuer: "https://www.strava.com",
    authorize: "https://www.strava.com/oauth/authorize",
    token: "https://www.strava.com/oauth/token",
    revoke: "https://www.strava.com/oauth/revoke",
    userinfo: "https://www.strava.com/api/v3/athlete",
    resource: "https://www.strava.com/api/v3/athlete",
  };
  override readonly usualScope = "read";
  protected override refusals: Refusals = {
    client: fault(401, "Application", ""),
    code: fault(400, "AuthorizationCode", "code"),
    deadGrant: fault(400, "RefreshToken", "refresh_token"),
    deadToken: fault(401, "Athlete", "access_token"),
  };

  constructor(options: Partial<Options> = {}) {
    const habits = { callbackIss: false, accessTokenSeconds: 21_600 };
    super({ ...habits, kind: "oauth2", clientAuth: ["post"], pkce: "ignored", refresh: "rotate", ...options });
  }

  // The API's new host.
  protected override addRoutes() {
    this.route("userinfo", "GET", "https://api-v3.strava.com/athlete", (call) => this.userinfo(call));
  }

  protected override askedScopes({ scope = "read" }: Params) {
    return scope.split(",");
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    const isKnown = this.askedScopes(request).every((scope) => SCOPE.test(scope));
    return isKnown ? super.requestError(request, person, call) : "invalid_scope";
  }

  protected override callbackParams(grant: Grant) {
    return { ...super.callbackParams(grant), scope: grant.scopes.join() };
  }

  // An access token with over an hour left is given again.
  protected override async refresh(params: Params) {
    const used = this.grants.live(params.refresh_token, "refresh");
    const access = this.grants.all().findLast(({ kind, grant }) => kind === "access" && grant === used?.grant);
    const left = (access?.expiresAt ?? 0) - Date.now();
    if (left <= HOUR_MS) return super.refresh(params);
    return { access_token: access?.value, refresh_token: used?.value, expires_in: Math.floor(left / 1000) };
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const response = await super.tokenResponse(grant, used);
    const athlete = used ? undefined : this.profile(this.personOf(grant));
    return { ...response, scope: undefined, expires_at: now() + Number(response.expires_in), athlete };
  }

  protected override profile(person: Person) {
    const { preferred_username: username = null, given_name: firstname, family_name: lastname } = person;
    return { id: numericId(person), username, firstname, lastname, profile: person.picture };
  }

  protected override async revocation(call: Call) {
    const [id, secret] = this.basicCredentials(call) ?? [];
    if (id !== this.options.clientId || !(await this.isSecret(secret))) throw this.refusal("client");
    const grant = this.grants.find(call.form.token)?.grant;
    if (grant) this.revoke(grant);
    return {};
  }
}
