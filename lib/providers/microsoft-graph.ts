import * as z from "zod";
import type { JsonObject } from "@/lib/platform/config/types";
import { log } from "@/lib/platform/log/log";
import { askProvider, getJsonObject, ProviderError, type Send } from "@/lib/providers/oauth/ask";

const groupIds = z.object({ value: z.array(z.string()) });
const personalId = z.object({
  id: z
    .string()
    .toLowerCase()
    .regex(/^[\da-f]{1,16}$/),
});

/**
 * Every group of the user's, nested ones too, among their directory roles and administrative units: `getMemberGroups`
 * would need more than User.Read. Null if Graph does not say, which leaves the claim marked as omitted.
 */
export async function fetchGroups(graph: string, accessToken: string, send?: Send): Promise<string[] | null> {
  try {
    // The token's own pointer, in `_claim_sources`, leads to a retired API, and gets no access token from us.
    const { status, body } = await askProvider(`${graph}/v1.0/me/getMemberObjects`, {
      method: "POST",
      headers: { authorization: `Bearer ${accessToken}`, "content-type": "application/json" },
      body: JSON.stringify({ securityEnabledOnly: false }),
      send,
    });
    const groups = groupIds.safeParse(body).data?.value;
    if (!groups) throw new ProviderError("provider_error", `Graph answered ${status} with no list.`);
    return groups;
  } catch (cause) {
    log.warn({ cause }, "Microsoft left the groups out of the ID token, and Graph did not list them");
    return null;
  }
}

/** A personal account's id in Graph. It only helps to match an import, so a failure stops no sign-in. */
export async function fetchGraphId(graph: string, accessToken: string): Promise<string | null> {
  const me = await getJsonObject(`${graph}/v1.0/me?$select=id`, accessToken).catch((cause): JsonObject => {
    log.warn({ cause }, "Graph did not give a personal account's id");
    return {};
  });
  return personalId.safeParse(me).data?.id ?? null;
}
