import { defineTool } from "@/lib/api/tool";
import { readGitHubProfile } from "./github-profile";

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
