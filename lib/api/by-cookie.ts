import type { Visit } from "@/lib/http/visit";
import { freshValues } from "@/lib/sessions/claims/claims";
import { loadSession } from "@/lib/sessions/read";
import type { Caller, Identified } from "./caller";
import { isProviderScope, scopeNames } from "./scopes";

/** A session has every scope, except that an administrator who impersonates a user may not use their providers. */
export async function identifyByCookie(visit: Visit): Promise<Identified | null> {
  const signedIn = await loadSession(visit);
  if (!signedIn) return null;
  const { impersonator } = signedIn;
  const { id, name, email, image, roles } = signedIn.user;
  const caller: Caller = {
    via: "session",
    user: { id, name, email, image, roles },
    claims: freshValues(signedIn.claims),
    scopes: scopeNames().filter((scope) => !(impersonator && isProviderScope(scope))),
    organization: null,
    ...(impersonator && { impersonator: { id: impersonator.id } }),
  };
  return { caller, signedIn, ofFeatures: signedIn.ofFeatures };
}
