import { db, defineJob, defineTool, forEachGrant, JOB_WAIT_MS, log, octokitFor } from "lanyard";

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

/** Notes each linked user's number of followers, once a day, whether or not they ever come back. */
export const collectFollowers = defineJob({
  name: "collect-followers",
  // In development every minute, so that there is something to see soon after linking.
  cron: process.env.NODE_ENV === "development" ? "* * * * *" : "30 3 * * *",
  run: () => forEachGrant("github", ({ userId }) => collect(userId)),
});

async function collect(userId: string): Promise<void> {
  const github = await octokitFor(userId, { waitMs: JOB_WAIT_MS });
  if (!github.ok) return;
  const { data } = await github.octokit.rest.users.getAuthenticated();

  // A job may run twice, so a second figure for the same day replaces the first.
  const key = { userId, day: new Date(new Date().setUTCHours(0, 0, 0, 0)) };
  const figure = { value: data.followers };
  await db().dailyFigure.upsert({ where: { userId_day: key }, create: { ...key, ...figure }, update: figure });
}

/** The app calls GitHub with the stored token. The agent gets the answer, and never the token. */
export const githubTool = defineTool({
  name: "github_profile",
  description: "Reads the user's GitHub profile as it is now.",
  scope: "provider:github",
  readOnly: true,
  async run(_input, { user }) {
    const github = await readGitHubProfile(user.id);
    if (!github.ok) return github;
    const { login, name, bio, location, followers, public_repos } = github.profile;
    return { login, name, bio, location, followers, publicRepositories: public_repos };
  },
});
