import { type Result, refuse } from "@/lib/http/refusal";
import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { EventType } from "@/lib/texts";
import { findWaysIn, hasOwnWay } from "@/lib/tokens/accounts/ways-in";
import { isProgram } from "@/lib/users/audit/find-events";
import { auditOrganization } from "../audit";
import { type By, changeOrganization } from "../change";
import type { Membership } from "../membership";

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

/** For a change after which the actor may have to get in without the provider. */
export async function checkWayBack({ actor }: By, tx: Transaction = db()): Promise<Result> {
  return isProgram(actor) || hasOwnWay(await findWaysIn(actor, tx)) ? { ok: true } : refuse("sso_no_way_back");
}
