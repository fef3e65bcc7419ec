import { DEFAULT_SCOPES } from "@/lib/api/scopes";
import { checkOffered, lockAs, type Organization } from "@/lib/features/organizations/public";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import type { SignedIn } from "@/lib/sessions/load";
import { lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { parseName, refuseName } from "@/lib/users/name";
import { auditKey } from "./audit";
import type { CreateForm } from "./form";
import { listKeys } from "./list";
import { keyOptions, offeredScopes } from "./options";

const DAY_MS = 24 * 60 * 60_000;

export type NewKey = { id: string; key: string };

/** The key's holder is always the session's user. Its text is returned here, and stored nowhere. */
export async function createKey(
  { id: sessionId, user, accountId }: SignedIn,
  form: CreateForm,
  visit: Visit,
  organization?: Organization,
): Promise<Result<NewKey>> {
  const name = parseName(form.name);
  if (!name) return refuseName(form.name, "name");
  const offered = offeredScopes(Boolean(organization));
  if (!form.scopes.every((scope) => offered.includes(scope))) return refuse("scope_not_offered");
  const inPlan = organization && (await checkOffered(organization, "apiKeys"));
  if (inPlan && !inPlan.ok) return inPlan;
  const scopes = [...DEFAULT_SCOPES, ...form.scopes];
  const expiresAt = form.days === null ? null : new Date(Date.now() + form.days * DAY_MS);
  const [userId, key] = [user.id, `lyk_${randomToken()}`];

  return db().$transaction(async (tx) => {
    await lockWaysIn(tx, userId);
    // A reset or a lock may have ended this session since it was read, and must win.
    if ((await tx.session.count({ where: { id: sessionId } })) === 0) return refuse("expired");
    const allowed = organization && (await lockAs(tx, organization.id, { actor: userId }, "keys:manage"));
    if (allowed && !allowed.ok) return allowed;
    const whose = organization ? { organizationId: organization.id } : { userId, organizationId: null };
    if ((await listKeys(whose, tx)).length >= keyOptions().most) return refuse("too_many_keys");

    const data = { ...whose, userId, accountId, name, scopes, expiresAt, hash: hashToken(key), ending: key.slice(-4) };
    const { id } = await tx.apiKey.create({ data });
    await auditKey(tx, { type: "api_key_created", userId, ip: visit.ip, details: { name, scopes } }, organization);
    await notify(user.email, "api_key_created", { name }, tx, { visit });
    return { ok: true, id, key };
  });
}
