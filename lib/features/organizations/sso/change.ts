import { type Result, refuse } from "@/lib/http/refusal";
import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { EventType } from "@/lib/texts";
import { findWaysIn, hasOwnWay } from "@/lib/tokens/accounts/ways-in";
import { isProgram } from "@/lib/users/audit/find-events";
import { auditOrganization } from "../audit";
import { type By, changeOrganization } from "../change";
import { findOrganization, type Membership } from "../membership";
import { checkOffered } from "../plans";

type Context = { acting: Membership; audit(type: EventType, details?: JsonObject): Promise<Result> };

/** One change to an organization's single sign-on, under its lock. `audit` notes it, and gives the change's result. */
export function changeSso(
  organizationId: string,
  by: By,
  change: (tx: Transaction, context: Context) => Promise<Result>,
) {
  return changeOrganization(organizationId, by, "sso:manage", (tx, acting) =>
    change(tx, {
      acting,
      async audit(type, details) {
        await auditOrganization(acting.organization, { type, ...by, details }, tx);
        return { ok: true };
      },
    }),
  );
}

/** A plan without single sign-on refuses to begin with it. A connection that exists can still be mended. */
export async function checkSsoOffered(organizationId: string): Promise<Result> {
  if (await db().connection.count({ where: { organizationId } })) return { ok: true };
  const organization = await findOrganization({ id: organizationId });
  return organization ? checkOffered(organization, "sso") : refuse("no_such_organization");
}

/** For a change after which the actor may have to get in without the provider. */
export async function checkWayBack({ actor }: By, tx: Transaction = db()): Promise<Result> {
  return isProgram(actor) || hasOwnWay(await findWaysIn(actor, tx)) ? { ok: true } : refuse("sso_no_way_back");
}
