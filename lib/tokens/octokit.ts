import type { Octokit } from "octokit";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { findProvider } from "@/lib/providers/registry";
import { getAccessToken, type TokenFailure, type TokenOptions, tokenFailure } from "./access-token";
import { providerFetch } from "./provider-fetch";

/**
 * An Octokit that acts as the user, and sends each request through `providerFetch`. If the grant fails later on, the
 * request throws an error whose message is the reason, such as `reconnect_required`. A rate limit throws too, since
 * Octokit's retries and throttling are off.
 */
export async function octokitFor(
  userId: string,
  options: TokenOptions = {},
): Promise<{ ok: true; octokit: Octokit } | TokenFailure> {
  const { Octokit } = await importOctokit();
  const github = findProvider("github");
  if (!github) return tokenFailure("not_connected");
  const token = await getAccessToken(userId, github.id, options);
  if (!token.ok) return token;

  async function fetch(url: string, init: RequestInit): Promise<Response> {
    const result = await providerFetch(userId, "github", url, { ...init, ...options, accountId });
    if (!result.ok) throw new Error(result.error);
    return result.response;
  }

  const { accountId } = token;
  const octokit = new Octokit({
    baseUrl: (await metadataOf(github)).userinfo_endpoint?.replace(/\/user$/, ""),
    request: { fetch },
    // These plugins would hold a page for minutes, and make all users wait in one line.
    retry: { enabled: false },
    throttle: { enabled: false },
  });
  return { ok: true, octokit };
}

async function importOctokit() {
  try {
    return await import(/* turbopackOptional: true */ "octokit");
  } catch (cause) {
    throw new Error("octokitFor needs Octokit. Run: npm install octokit", { cause });
  }
}
