import * as z from "zod";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { accountsNamedBy } from "@/lib/tokens/accounts/named-by";
import { audit } from "@/lib/users/audit/audit";
import { endSomeSessions, ofProviderSession } from "./end";
import { checkProviderJwt, invalidToken, spendProviderJwt } from "./provider-jwt";

// OpenID Connect Back-Channel Logout 1.0 §2.4. Older providers send no `exp`, and only recommend the `typ`.
const TYPES = ["logout+jwt", "jwt"];
const schema = z
  .object({
    events: z.object({ "http://schemas.openid.net/event/backchannel-logout": z.object({}) }),
    jti: z.string().min(1),
    sub: z.string().min(1).optional(),
    sid: z.string().min(1).optional(),
    nonce: z.never().optional(),
  })
  .refine(({ sub, sid }) => sub || sid, "It names neither a subject nor a session.");

/** Ends the sessions that began with the provider's session `sid`, or else with any sign-in of the subject. */
export async function logOutByToken(provider: Provider, logoutToken: string, visit: Visit): Promise<Result> {
  const checked = await checkProviderJwt(
    provider,
    logoutToken,
    { audience: provider.clientId, sharedSecret: true },
    visit,
  );
  if (!checked.ok) return checked;
  if (!TYPES.includes(checked.type)) return invalidToken("It is not a logout token.");
  const parsed = schema.safeParse(checked.claims);
  if (!parsed.success) return invalidToken(z.prettifyError(parsed.error));

  const { sub, sid } = parsed.data;
  const account = accountsNamedBy(provider, sub);
  const where = { account, ...(sid && ofProviderSession(sid, sub)) };
  return db().$transaction(async (tx) => {
    // In the transaction, so that the provider can send the token again after a failure here.
    if (!(await spendProviderJwt(logoutToken, tx))) return refuse("token_spent");
    // Before the sessions are looked for: see `stillHolds`.
    if (sub) await tx.account.updateMany({ where: account, data: { signOuts: { increment: 1 } } });
    const sessions = await tx.session.findMany({ where, select: { userId: true } });
    for (const userId of new Set(sessions.map((session) => session.userId))) {
      await endSomeSessions(tx, userId, where);
      await audit({ type: "signed_out_by_provider", userId, actor: "system", method: provider.id, ip: visit.ip }, tx);
    }
    return { ok: true } as const;
  });
}
