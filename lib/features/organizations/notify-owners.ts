import { notify } from "@/lib/jobs/events/notify";
import type { Transaction } from "@/lib/platform/db/client";
import type { MailKind } from "@/lib/texts";
import { OWNER } from "./options";

const MAX_MAILS = 20;

/** Mails the owners who are not suspended. */
export async function notifyOwners(
  tx: Transaction,
  organizationId: string,
  kind: MailKind,
  values: Record<string, string>,
): Promise<void> {
  const owners = await tx.member.findMany({
    where: { organizationId, role: OWNER, suspendedFor: null },
    select: { user: { select: { email: true } } },
    orderBy: { createdAt: "asc" },
    take: MAX_MAILS,
  });
  for (const { user } of owners) await notify(user.email, kind, values, tx);
}
