import { inBackground } from "@/lib/platform/background";
import { afterCommit } from "@/lib/platform/db/after-commit";
import type { Transaction } from "@/lib/platform/db/client";
import { deliverInOrder } from "./deliver";
import { handlersOf } from "./handlers";
import { type Among, addDeliveries } from "./outbox";
import type { EventAccount, EventName, Events, EventUser } from "./types";

export const eventAccount = ({ id, provider, providerAccountId }: EventAccount) => ({
  id,
  provider,
  providerAccountId,
});

/**
 * Call it in the transaction of a change, after the change's own writes. The event is delivered once that commits, and
 * never if it rolls back. With no handler, it runs no SQL.
 */
export async function emit<Name extends EventName>(
  tx: Transaction,
  event: Name,
  userOrId: EventUser | string,
  details: Events[Name],
): Promise<void> {
  const handlers = await handlersOf(event);
  if (handlers.length === 0) return;
  const { id, name, email, image, roles } =
    typeof userOrId === "string" ? await tx.user.findUniqueOrThrow({ where: { id: userOrId } }) : userOrId;
  const data = { ...details, user: { id, name, email, image, roles } };
  await addDeliveries(tx, { event, userId: id, data }, handlers);
  for (const handler of handlers) await deliverAfterCommit(tx, { userId: id, handler });
}

export function deliverAfterCommit(tx: Transaction, among: Among): Promise<void> {
  return afterCommit(tx, () => void inBackground("A delivery", deliverInOrder(among)));
}
