import { createHash } from "node:crypto";
import { type Refusals, StandIn } from "@/lib/dev/stand-ins/engine";
import type { Grant } from "@/lib/dev/stand-ins/grants";
import type { Options } from "@/lib/dev/stand-ins/options";
import { isVerified, type Person } from "@/lib/dev/stand-ins/person";
import { type Call, type Params, Refusal } from "@/lib/dev/stand-ins/server";

const unauthorized = { status: 401, body: { message: "401: Unauthorized", code: 0 } };

export class DiscordStandIn extends StandIn {
  readonly id = "discord";
  readonly label = "Discord";
  readonly urls = {
    issuer: "https://discord.com",
    authorize: "https://discord.com/oauth2/authorize",
    token: "https://discord.com/api/v10/oauth2/token",
    revoke: "https://discord.com/api/v10/oauth2/token/revoke",
    userinfo: "https://discord.com/api/v10/users/@me",
    resource: "https://discord.com/api/v10/users/@me",
  };
  override readonly usualScope = "identify email";
  protected override refusals: Refusals = {
    deadGrant: {
      status: 400,
      body: { error: "invalid_grant", error_description: 'Invalid "refresh_token" in request' },
    },
    deadToken: unauthorized,
  };

  constructor(options: Partial<Options> = {}) {
    super({ kind: "oauth2", accessTokenSeconds: 604_800, refresh: "rotate", revokes: "person", ...options });
  }

  // Without a version, the deprecated default one answers.
  protected override addRoutes() {
    this.route("authorize", "GET", "https://discord.com/api/oauth2/authorize", (call) => this.authorize(call));
    this.route("unversioned", "POST", "https://discord.com/api/oauth2/token", (call) => this.token(call));
    this.route("unversioned", "GET", "https://discord.com/api/users/@me", (call) => this.userinfo(call));
  }

  protected override requestError(request: Params, person: Person, call: Call) {
    const scopes = this.askedScopes(request, person);
    const unknown = scopes.length === 0 || scopes.includes("profile") || scopes.includes("offline_access");
    return unknown ? "invalid_scope" : super.requestError(request, person, call);
  }

  // The avatar is a hash, from which the client builds an address.
  protected override profile(person: Person, grant: Grant) {
    if (!grant.scopes.includes("identify")) throw new Refusal(unauthorized);
    return {
      id: person.sub,
      username: person.preferred_username ?? `user${person.sub}`,
      global_name: person.name ?? null,
      discriminator: "0",
      avatar: person.picture ? createHash("sha256").update(person.picture).digest("hex").slice(0, 32) : null,
      locale: person.locale,
      mfa_enabled: false,
      ...(grant.scopes.includes("email") && { email: person.email ?? null, verified: isVerified(person) }),
    };
  }
}
