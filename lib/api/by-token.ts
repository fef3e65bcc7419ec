import { appUrl } from "@/lib/http/urls";
import { hashToken } from "@/lib/platform/crypto/random";
import { activeFeatures } from "@/lib/platform/features";
import type { FoundToken } from "./bearer-token";
import type { Caller, Identified } from "./caller";
import { findCallerRow, userOfRow } from "./caller-row";
import { checkOrganization } from "./organization";
import { scopeNames } from "./scopes";

/** A token for the app opens all of its API, and one for a path opens what is at or below that path. */
export const coversUrl = (url: string) => (audience: string) =>
  audience === appUrl() || `${appUrl()}${new URL(url).pathname}/`.startsWith(`${audience}/`);

/** Undefined if no feature issues such tokens. Null if this one is not live, or is for another resource. */
export async function identifyByToken(
  token: string,
  takes: (audience: string) => boolean,
): Promise<Identified | null | undefined> {
  const issuer = (await activeFeatures()).find(({ bearerToken }) => bearerToken?.matches(token));
  if (!issuer?.bearerToken) return undefined;
  const row = await findCallerRow<FoundToken>(issuer.bearerToken, hashToken(token));
  if (!row) return null;
  // RFC 8707 §2. An origin may be written with a slash at its end.
  if (row.audience !== null && !takes(row.audience.replace(/\/$/, ""))) return null;

  const { ofFeatures, organizationId, holder } = row;
  const caller: Caller = {
    via: issuer.name,
    ...userOfRow(row),
    scopes: scopeNames().filter((name) => row.scopes.includes(name)),
    organization: null,
    ...(row.clientId && { clientId: row.clientId }),
  };
  if (!organizationId) return { caller, ofFeatures };
  const checked = await checkOrganization({ caller, ofFeatures }, { id: organizationId, holder });
  if (!checked.ok) return null;
  // A team shares its key, and must not gain its holder's roles on the site by it.
  const user = { ...caller.user, roles: [] };
  return { caller: { ...caller, user, organization: checked.organization }, ofFeatures };
}
