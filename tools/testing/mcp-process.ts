// Another process of the app, for tests. Its owner has written one tool, which needs a token of the provider `acme`.

import { config } from "#owner/lanyard.config";
import { tools } from "#owner/mcp-tools";
import { defineTool } from "@/lib/api/tool";
import { getAccessToken } from "@/lib/tokens/access-token";
import { serveRoutes } from "./serve";

Object.assign(config, { features: { oauthServer: true } });
tools.push(
  defineTool({
    name: "acme_token",
    description: "Gives the user's token, so that a test can try it at the provider.",
    scope: "provider:acme",
    run: (_input, { user }) => getAccessToken(user.id, "acme", { waitMs: 30_000 }),
  }),
);

process.on("disconnect", () => process.exit());
process.send?.((await serveRoutes()).port);
