import { strictSite, withLanyard } from "lanyard/next";

export default withLanyard({
  ...strictSite,
  agentRules: false,
  // A route is loaded at its first request, so that a process starts sooner and holds no code that it never runs.
  experimental: { agentUpgrade: false, preloadEntriesOnStart: false },
  output: process.env.STANDALONE ? "standalone" : undefined, // For the Dockerfile.
});
