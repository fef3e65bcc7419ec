import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import type { Person } from "@/lib/dev/stand-ins/person";
import type { Call, Params } from "@/lib/dev/stand-ins/server";
import { jsonParams } from "./json-params";

const api = "https://api.notion.com/v1";
const failure = (status: number, code: string) => ({ status, body: { object: "error", status, code, message: code } });

function ownerOf({ sub, name, picture, email }: Person) {
  return { type: "user", user: { object: "user", id: sub, name, avatar_url: picture, person: { email } } };
}

export class NotionStandIn extends StandIn {
  readonly id = "notion";
  readonly label = "Notion";
  readonly urls = {
    issuer: "https://api.notion.com",
    authorize: `${api}/oauth/authorize`,
    token: `${api}/oauth/token`,
    revoke: `${api}/oauth/revoke`,
    userinfo: `${api}/users/me`,
    resource: `${api}/users/me`,
  };
  override readonly usualScope = "";
  protected override prefixes = { access: "ntn_", refresh: "nrt_" };
  protected override refusals: Refusals = { deadToken: failure(401, "unauthorized") };

  constructor(options: Partial<Options> = {}) {
    const habits = { callbackIss: false, accessTokenSeconds: null, refreshEndsAccessToken: true };
    super({ ...habits, kind: "oauth2", clientAuth: ["basic"], pkce: "ignored", refresh: "rotate", ...options });
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    return request.owner === "user" ? super.requestError(request, person, call) : "invalid_request";
  }

  protected override tokenParams(call: Call) {
    return jsonParams(call);
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    return {
      ...(await super.tokenResponse(grant, used)),
      scope: undefined,
      bot_id: `bot-${grant.sub}`,
      workspace_id: "5c1f0a7e-3b92-4d68-8e41-b7a2c9d03f56",
      workspace_name: "Acme",
      workspace_icon: null,
      duplicated_template_id: null,
      owner: ownerOf(this.personOf(grant)),
    };
  }

  protected override userinfo(call: Call) {
    return call.headers["notion-version"] ? super.userinfo(call) : failure(400, "missing_version");
  }

  protected override profile(person: Person) {
    return { object: "user", id: `bot-${person.sub}`, type: "bot", bot: { owner: ownerOf(person) } };
  }

  protected override async revocation(call: Call) {
    await this.authenticate(call);
    const grant = this.grants.find(jsonParams(call).token, "access")?.grant;
    if (grant) grant.revoked = true;
    return { body: {} };
  }
}
