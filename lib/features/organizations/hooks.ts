// The owner's hooks run outside the transaction, since they may be slow and use a connection of their own.

import { type Result, refuse } from "@/lib/http/refusal";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { type ErrorCode, isErrorCode } from "@/lib/texts";
import type { Organization } from "./membership";

const findUser = (id: string) => db().user.findUnique({ where: { id }, select: { id: true, name: true, email: true } });

export async function askBeforeCreating(ownerId: string, name: string): Promise<Result> {
  const { hooks } = config();
  if (!hooks.beforeCreateOrganization) return { ok: true };
  const user = await findUser(ownerId);
  if (!user) return refuse("no_such_user");
  return resultOf(await hooks.beforeCreateOrganization({ user, name, db: db() }), "organization_refused");
}

export async function askBeforeInviting(
  invitation: { organization: Organization; email: string; role: string },
  actor: string,
): Promise<Result> {
  const { hooks } = config();
  if (!hooks.beforeInviteMember) return { ok: true };
  const answer = await hooks.beforeInviteMember({ ...invitation, user: await findUser(actor), db: db() });
  return resultOf(answer, "invitation_refused");
}

function resultOf(answer: boolean | string, otherwise: ErrorCode): Result {
  if (answer === true) return { ok: true };
  return refuse(isErrorCode(answer) ? answer : otherwise, { cause: `The hook returned ${answer}.` });
}
