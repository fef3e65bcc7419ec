import { tools as ownersTools } from "#owner/mcp-tools";
import { meOfCaller } from "@/lib/api/me";
import { DEFAULT_SCOPES, isProviderScope, neededScopes, scopeNames } from "@/lib/api/scopes";
import { defineTool, type Tool } from "@/lib/api/tool";
import { activeFeatures } from "@/lib/platform/features";

const whoami = defineTool({
  name: "whoami",
  description: "Gives the user for whom you are acting, and the scopes that they have allowed you.",
  scope: [],
  readOnly: true,
  run: (_input, caller) => meOfCaller(caller),
});

/** The owner's tool takes the place of another of the same name. One whose provider is not set up is left out. */
export async function listTools(): Promise<Tool[]> {
  const ofFeatures = await Promise.all((await activeFeatures()).map((feature) => feature.tools?.() ?? []));
  const byName = new Map([whoami, ...ofFeatures.flat(), ...ownersTools].map((tool) => [tool.name, tool]));
  const isOffered = (scope: string) => !isProviderScope(scope) || scopeNames().includes(scope);
  return [...byName.values()].filter((tool) => neededScopes(tool.scope).every(isOffered));
}

/** An agent asks for these at the start, since many never ask again. Its user can untick them. */
export async function toolScopes(): Promise<string[]> {
  return [...new Set([...DEFAULT_SCOPES, ...(await listTools()).flatMap((tool) => tool.scope)])];
}
