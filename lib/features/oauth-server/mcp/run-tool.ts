import type { CallToolResult } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Caller, Identified } from "@/lib/api/caller";
import { checkOrganization } from "@/lib/api/organization";
import { providerOfScope } from "@/lib/api/scopes";
import type { Tool } from "@/lib/api/tool";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl } from "@/lib/http/urls";
import { logFailure } from "@/lib/platform/log/log";
import { providerName } from "@/lib/providers/registry";
import { t } from "@/lib/texts";
import { connectUrl, sealScopeRequest } from "@/lib/tokens/accounts/scope-request";

type Input = Record<string, unknown>;

const failure = z.object({ ok: z.literal(false), error: z.string() });
const userCanMend = z.enum(["not_connected", "reconnect_required", "scope_required"]);

function answer(value: unknown, isError = false): CallToolResult {
  const text = typeof value === "string" ? value : JSON.stringify(value ?? null);
  return { content: [{ type: "text", text }], ...(isError && { isError }) };
}

/** What a tool throws stays in the log: its message can hold a query or a token. */
export async function runTool(tool: Tool, input: Input, who: Identified, request: Request): Promise<CallToolResult> {
  try {
    let { caller } = who;
    if (tool.organization || tool.permission) {
      const slug = tool.organization?.(input) ?? "";
      const checked = await checkOrganization(who, { slug, permission: tool.permission, request });
      if (!checked.ok) return answer({ error: checked.error, message: t(`errors.${checked.error}`) }, true);
      caller = { ...caller, organization: checked.organization };
    }
    const result = await tool.run(input, caller);
    const error = failure.safeParse(result).data?.error;
    return error === undefined ? answer(result) : answer(explain(error, tool, caller), true);
  } catch (cause) {
    const ref = logFailure("error", "server_error", cause, { tool: tool.name });
    return answer({ error: "server_error", message: t("errors.server_error"), ref }, true);
  }
}

/** The URL opens only for this user, so an agent cannot use it to have someone else's account linked. */
function explain(error: string, tool: Tool, { user }: Caller) {
  const [provider] = [tool.scope].flat().flatMap((scope) => providerOfScope(scope) ?? []);
  const lack = userCanMend.safeParse(error).data;
  if (!provider || !lack) return { error };
  const asked = sealScopeRequest(user.id, { provider, scopes: tool.providerScopes });
  const url = absoluteUrl(connectUrl(asked, lanyardPath("/link-account")));
  const message = `Ask the user to open the URL and connect ${providerName(provider)}. Then call this tool again.`;
  return { error, message, url };
}
