import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant, Token } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { isVerified, type Person } from "@/lib/dev/stand-ins/person";
import { type Call, type Params, Refusal } from "@/lib/dev/stand-ins/server";

type Extra = {
  /** Whether the app also has a bot in the workspace, whose token then comes at the top of the response. */
  bot: boolean;
};

const api = "https://slack.com/api";
const failure = (error: string) => ({ status: 200, body: { ok: false, error } });
const teamOf = (person: Person) => ({ id: String(person.team_id ?? "T0ACME"), name: "Acme" });
const isOfBot = ({ request }: Grant) => Boolean(request.scope && request.redirect_uri && !request.user_scope);

/** With `refresh: "rotate"`, the app has turned on token rotation. A person may have a `team_id`. */
export class SlackStandIn extends StandIn<Extra> {
  readonly id = "slack";
  readonly label = "Slack";
  readonly urls = {
    issuer: "https://slack.com",
    authorize: "https://slack.com/oauth/v2/authorize",
    token: `${api}/oauth.v2.access`,
    revoke: `${api}/auth.revoke`,
    userinfo: `${api}/auth.test`,
    resource: `${api}/auth.test`,
  };
  override readonly usualScope = "users:read users:read.email";
  protected override prefixes = { access: "xoxp-", refresh: "xoxe-1-" };
  protected override refusals: Refusals = {
    client: failure("bad_client_secret"),
    grantType: failure("invalid_grant_type"),
    code: failure("invalid_code"),
    redirectUri: failure("bad_redirect_uri"),
    deadGrant: failure("invalid_refresh_token"),
  };

  constructor({ refresh = "none", ...options }: Partial<Options & Extra> = {}) {
    const accessTokenSeconds = refresh === "none" ? null : 43_200;
    super({ kind: "oauth2", callbackIss: false, pkce: "ignored", bot: false, refresh, accessTokenSeconds, ...options });
  }

  protected override addRoutes() {
    this.route("user", "*", `${api}/users.info`, (call) => this.userInfo(call));
  }

  // A person's scopes are no bot's. Only an app with a bot may ask for those.
  protected override requestError(request: Params, person: Person, call: Call) {
    const isValid = request.user_scope ? !request.scope : request.scope && this.options.bot;
    return !isValid ? "invalid_scope" : super.requestError(request, person, call);
  }

  protected override askedScopes({ user_scope, scope }: Params) {
    return (user_scope ?? scope ?? "").split(/[, ]/);
  }

  protected override async tokenResponse(grant: Grant, used?: Token) {
    const own = { ...(await super.tokenResponse(grant, used)), scope: grant.scopes.join(), token_type: "user" };
    const shared = { ok: true, app_id: "A0APP", team: teamOf(this.personOf(grant)), enterprise: null };
    if (isOfBot(grant))
      return { ...shared, ...own, token_type: "bot", bot_user_id: "U0BOT", authed_user: { id: `U${grant.sub}` } };
    if (used) return { ...shared, ...own };
    const bot = this.options.bot && { access_token: "xoxb-of-the-bot", token_type: "bot", scope: "commands" };
    return { ...shared, ...bot, authed_user: { id: `U${grant.sub}`, ...own } };
  }

  protected override grantOf(call: Call) {
    const token = this.grants.find(this.accessTokenOf(call), "access");
    if (!token) throw new Refusal(failure("invalid_auth"));
    if (token.grant.revoked || token.spent) throw new Refusal(failure("token_revoked"));
    if (token.expiresAt <= Date.now()) throw new Refusal(failure("token_expired"));
    return token.grant;
  }

  protected override profile(person: Person, grant: Grant) {
    const { id, name } = teamOf(person);
    if (isOfBot(grant))
      return { ok: true, team: name, team_id: id, user: "lanyard", user_id: "U0BOT", bot_id: "B0BOT" };
    return { ok: true, team: name, team_id: id, user: person.preferred_username, user_id: `U${person.sub}` };
  }

  private userInfo(call: Call) {
    const grant = this.grantOf(call);
    const person = this.personOf(grant);
    if (!grant.scopes.includes("users:read")) return failure("missing_scope");
    if (call.query.user !== `U${person.sub}`) return failure("user_not_found");
    const email = grant.scopes.includes("users:read.email") ? person.email : undefined;
    const user = { id: call.query.user, real_name: person.name, is_email_confirmed: isVerified(person) };
    return { body: { ok: true, user: { ...user, profile: { email, image_192: person.picture } } } };
  }

  // It ends the one token that it is called with.
  protected override async revocation(call: Call) {
    const token = this.grants.live(this.accessTokenOf(call));
    if (!token) return failure("invalid_auth");
    token.spent = true;
    return { body: { ok: true, revoked: true } };
  }
}
