import { log } from "@/lib/platform/log/log";
import { octokitFor } from "@/lib/tokens/octokit";

const DEADLINE_MS = 3_000;

/** The user's GitHub profile as it is now. It holds a page for three seconds at most. */
export async function readGitHubProfile(userId: string) {
  const signal = AbortSignal.timeout(DEADLINE_MS);
  const github = await octokitFor(userId);
  if (!github.ok) return github;
  try {
    const { data } = await github.octokit.rest.users.getAuthenticated({ request: { signal } });
    return { ok: true, profile: data } as const;
  } catch (cause) {
    log.warn({ cause }, "A GitHub profile could not be read");
    const isDead = cause instanceof Error && cause.message === "reconnect_required";
    return { ok: false, error: isDead ? "reconnect_required" : "provider_unavailable" } as const;
  }
}
