import { getJsonObject } from "@/lib/providers/oauth/ask";
import { claim, textOf } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { discordLogo } from "./logos";

const issuer = "https://discord.com";
const api = `${issuer}/api/v10`; // Without a version, it would be a deprecated one.
const userinfo_endpoint = `${api}/users/@me`;

export const discord: Describe = () => ({
  name: "Discord",
  logo: { icon: discordLogo, color: "#5865f2" },
  issuer,
  metadata: {
    issuer,
    authorization_endpoint: `${issuer}/oauth2/authorize`,
    token_endpoint: `${api}/oauth2/token`,
    revocation_endpoint: `${api}/oauth2/token/revoke`,
    userinfo_endpoint,
  },
  scopes: ["identify", "email"],
  authorizationParams: { prompt: "none" }, // At Discord this skips a repeated consent, and still asks for a first one.
  chooserParams: { prompt: "consent" }, // The consent page is where one switches accounts.
  subject: (profile) => profile.id,
  trustsEmail: () => true,
  isEmailVerified: ({ verified }) => verified === true,
  claims: [claim("name", "global_name"), claim("username"), claim("preferred_username", "username")],

  // `avatar` is only a hash.
  async fetchProfile(_provider, accessToken) {
    const user = await getJsonObject(userinfo_endpoint, accessToken);
    const picture = `https://cdn.discordapp.com/avatars/${textOf(user.id)}/${textOf(user.avatar)}.png`;
    return { ...user, picture: user.avatar ? picture : null };
  },
});
