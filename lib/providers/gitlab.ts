import { redirectUri } from "@/lib/providers/oauth/authorization";
import { claim } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { providerUrl } from "@/lib/providers/oauth/provider-url";
import { gitlabLogo } from "./logos";

const GITLAB_COM = "https://gitlab.com";

export const gitlab: Describe = (read) => {
  const issuer = plainIssuer(read("BASE_URL", providerUrl) ?? read("ISSUER", providerUrl) ?? GITLAB_COM);
  return {
    name: "GitLab",
    logo: { icon: gitlabLogo, color: "#e24329" },
    issuer,
    scopes: ["openid", "profile", "email"],
    // A self-managed instance can be set to skip confirmation.
    trustsEmail: () => issuer === GITLAB_COM,
    claims: [claim("username", "nickname"), claim("url", "profile"), claim("groups")],
    refreshParams: () => ({ redirect_uri: redirectUri("gitlab") }),
  };
};
