import { resolve } from "node:path";
import { strictSite, withLanyard } from "../../lib/next";

export default withLanyard({
  ...strictSite,
  agentRules: false,
  experimental: { agentUpgrade: false, preloadEntriesOnStart: false },
  turbopack: { root: resolve("../..") },
  typescript: { ignoreBuildErrors: true },
});
