import * as z from "zod";
import { origin } from "@/lib/platform/config/values";
import { askProvider, getJson, getJsonObject, isOutage, ProviderError } from "@/lib/providers/oauth/ask";
import { claim, textOf } from "@/lib/providers/oauth/claim-rules";
import type { Describe, GrantToRevoke, Provider } from "@/lib/providers/oauth/descriptor";
import { requestRefresh } from "@/lib/providers/oauth/refresh-request";
import { requireRevoked, splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { githubEvents } from "./github-events";
import { githubLogo } from "./logos";
import { listOf } from "./settings";

// GitHub leaves a scope out of a grant if a wider one includes it.
const includedScopes = new Map([
  ["repo", ["repo:status", "repo_deployment", "public_repo", "repo:invite", "security_events"]],
  ["user", ["read:user", "user:email", "user:follow"]],
  ["project", ["read:project"]],
  ["write:packages", ["read:packages"]],
  ...["org", "repo_hook", "public_key", "gpg_key"].flatMap((name): [string, string[]][] => [
    [`admin:${name}`, [`write:${name}`, `read:${name}`]],
    [`write:${name}`, [`read:${name}`]],
  ]),
]);

const PAGE_SIZE = 100;
const MAX_PAGES = 10;

const addresses = z.array(z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() })).catch([]);
const memberships = z.array(z.object({ state: z.string(), organization: z.object({ login: z.string() }) }));
const organizationNames = listOf(/^[\w-]+$/, "must list organizations by their names in URLs, such as acme,acme-labs");

export const github: Describe = (read) => {
  const site = read("BASE_URL", origin) ?? "https://github.com";
  const api = site === "https://github.com" ? "https://api.github.com" : `${site}/api/v3`;
  const issuer = `${site}/login/oauth`;
  const allowed = read("ALLOWED_ORGANIZATIONS", organizationNames);
  const readsOrganizations = allowed || splitScopes(read("SCOPE", z.string()) ?? "").includes("read:org");
  return {
    name: "GitHub",
    logo: { icon: githubLogo },
    issuer,
    metadata: {
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/access_token`,
      userinfo_endpoint: `${api}/user`,
    },
    scopes: ["read:user", "user:email", ...(allowed ? ["read:org"] : [])],
    includedScopes,
    clientAuth: "post",
    paramNames: { login_hint: "login" },
    chooserParams: { prompt: "select_account" },
    subject: (profile) => profile.id,
    trustsEmail: () => true,
    admits:
      allowed &&
      (({ organizations }) => [organizations].flat().some((name) => allowed.includes(textOf(name).toLowerCase()))),
    claims: [
      claim("login"),
      claim("preferred_username", "login"),
      claim("picture", "avatar_url"),
      claim("url", "html_url"),
      claim("organizations"),
    ],
    revoke: (provider, grant) => revoke(provider, grant, api),
    events: githubEvents(read),

    async fetchProfile(_provider, accessToken) {
      const [user, primary, organizations] = await Promise.all([
        getJsonObject(`${api}/user`, accessToken),
        primaryAddress(api, accessToken),
        readsOrganizations ? organizationsOf(api, accessToken) : null,
      ]);
      const email = primary?.email ?? user.email ?? null;
      return { ...user, email, email_verified: primary?.verified ?? false, organizations };
    },
  };
};

/** /user has only the public address. An app without the permission is refused the list, and proves none. */
async function primaryAddress(api: string, accessToken: string) {
  const list = await askProvider(`${api}/user/emails`, { headers: { authorization: `Bearer ${accessToken}` } });
  if (isOutage(list)) throw new ProviderError("provider_unavailable", `/user/emails answered ${list.status}.`);
  return addresses.parse(list.body).find((each) => each.primary);
}

/** Private memberships count, and invitations do not. */
async function organizationsOf(api: string, accessToken: string): Promise<string[]> {
  const names: string[] = [];
  for (let page = 1; page <= MAX_PAGES; page++) {
    const url = `${api}/user/memberships/orgs?per_page=${PAGE_SIZE}&page=${page}`;
    const list = memberships.safeParse(await getJson(url, accessToken)).data;
    if (!list) throw new ProviderError("provider_error", "/user/memberships/orgs is not a list of memberships.");
    names.push(...list.filter(({ state }) => state === "active").map(({ organization }) => organization.login));
    if (list.length < PAGE_SIZE) break;
  }
  return names;
}

/** GitHub revokes only by a live access token, so an expired one is refreshed first. */
async function revoke(provider: Provider, { accessToken, refreshToken, keep }: GrantToRevoke, api: string) {
  const deleteGrant = (access_token: string) =>
    askProvider(`${api}/applications/${encodeURIComponent(provider.clientId)}/grant`, {
      method: "DELETE",
      headers: {
        authorization: `Basic ${Buffer.from(`${provider.clientId}:${provider.clientSecret}`).toString("base64")}`,
        "content-type": "application/json",
      },
      body: JSON.stringify({ access_token }),
    });

  if (accessToken) {
    const answer = await deleteGrant(accessToken);
    const isUnknownToken = answer.status === 404 || answer.status === 422;
    if (!isUnknownToken) return requireRevoked(answer);
  }
  if (!refreshToken) return;

  const refreshed = await requestRefresh(provider, refreshToken);
  if (refreshed.kind === "dead") return;
  if (refreshed.kind === "failed") throw new ProviderError("provider_unavailable", refreshed.cause);
  await keep(refreshed.tokens);
  requireRevoked(await deleteGrant(refreshed.tokens.accessToken));
}
