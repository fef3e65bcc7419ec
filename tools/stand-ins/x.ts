import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import type { Person } from "@/lib/dev/stand-ins/person";
import type { Call, Params } from "@/lib/dev/stand-ins/server";

const api = "https://api.x.com/2";
const MAX_STATE_LENGTH = 500;

const problem = (status: number, title: string) => ({ status, body: { title, type: "about:blank", status } });
const invalid = (what: string) => ({
  status: 400,
  body: { error: "invalid_request", error_description: `Value passed for the ${what} was invalid.` },
});

export class XStandIn extends StandIn {
  readonly id = "x";
  readonly label = "X";
  readonly urls = {
    issuer: "https://x.com",
    authorize: "https://x.com/i/oauth2/authorize",
    token: `${api}/oauth2/token`,
    revoke: `${api}/oauth2/revoke`,
    userinfo: `${api}/users/me`,
    resource: `${api}/users/me`,
  };
  override readonly usualScope = "users.read tweet.read offline.access";
  protected override refusals: Refusals = {
    client: {
      status: 401,
      body: { error: "unauthorized_client", error_description: "Missing valid authorization header" },
    },
    code: invalid("authorization code"),
    deadGrant: invalid("token"),
    deadToken: problem(401, "Unauthorized"),
  };

  constructor(options: Partial<Options> = {}) {
    const habits = { callbackIss: false, accessTokenSeconds: 7200 };
    super({ ...habits, kind: "oauth2", clientAuth: ["basic"], pkce: "required", refresh: "rotate", ...options });
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    if (!request.state || request.state.length > MAX_STATE_LENGTH) return "invalid_request";
    const isKnown = this.askedScopes(request, person).every((scope) => scope.includes("."));
    return isKnown ? super.requestError(request, person, call) : "invalid_scope";
  }

  protected override isOffline(grant: Grant) {
    return grant.scopes.includes("offline.access");
  }

  // Only the id and the two names come unasked.
  protected override userinfo(call: Call) {
    const grant = this.grantOf(call);
    const { sub, name, preferred_username, picture, email, userinfo } = this.personOf(grant) as Person;
    const fields = call.query["user.fields"]?.split(",") ?? [];
    const needed = ["users.read", "tweet.read", ...(fields.includes("confirmed_email") ? ["users.email"] : [])];
    if (!needed.every((scope) => grant.scopes.includes(scope))) return problem(403, "Forbidden");
    const extras = Object.entries({ profile_image_url: picture, confirmed_email: email });
    const asked = Object.fromEntries(extras.filter(([field]) => fields.includes(field)));
    return { body: { data: { id: sub, name, username: preferred_username, ...asked, ...userinfo } } };
  }
}
