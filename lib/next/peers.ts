// The optional peers that a deployment may need. lib/dev/packages.ts has those for development.
import { installArguments, missingPackages } from "../dev/packages";
import type { Choices } from "./choices";

/** Only a feature's routes may lead to these, since a bundler follows every `import()` and the rest is always built. */
const featurePeers: Record<string, string[]> = { oauthServer: ["@modelcontextprotocol/server", "oidc-provider"] };

/** For `octokitFor`. */
export const githubPeers = ["octokit"];

/** What the features that are on need. */
export const peersFor = ({ features }: Pick<Choices, "features">) =>
  features.flatMap((name) => featurePeers[name] ?? []);

export function refuseMissingPeers({ features }: Pick<Choices, "features">): void {
  for (const feature of features) {
    const peers = peersFor({ features: [feature] });
    if (missingPackages(peers).length === 0) continue;
    // All of them, since the local provider has made oidc-provider a development dependency.
    const command = `npm install --save-prod ${installArguments(peers)}`;
    throw new Error(`features.${feature} in lanyard.config.ts needs packages that are not installed. Run: ${command}`);
  }
}

/** webpack warns of each missing package that is imported inside `try`. */
export const missingPeerWarning = {
  module:
    /[\\/]lib[\\/](tokens[\\/]octokit|features[\\/]organizations[\\/]saml[\\/]libraries|platform[\\/]metrics[\\/]metrics)\.js$/,
  message: /Can't resolve/,
};
