import { config } from "@/lib/platform/config/config";
import { db, type Transaction } from "@/lib/platform/db/client";
import { activeFeatures } from "@/lib/platform/features";
import { findOpenInvitations, unexpired } from "./find";
import { SITE } from "./targets";

/** The invitations that let a newcomer in while registration is closed. */
async function bringsUser() {
  const features = (await activeFeatures()).filter(({ invitationTargets }) => invitationTargets?.joinClosedSite());
  return {
    joined: false,
    OR: [{ target: SITE }, ...features.map(({ name }) => ({ target: { startsWith: `${name}:` } }))],
  };
}

/** Whether a newcomer may become a user. Ask only once the address is proven, or the answer tells who is invited. */
export async function mayJoin(provenEmail: string | undefined): Promise<boolean> {
  if (config().openRegistration) return true;
  return (await findOpenInvitations(provenEmail, db(), await bringsUser())).length > 0;
}

/** Whether it is worth a stranger's while to prove an address. The answer is the same for everybody. */
export async function maySomeoneJoin(): Promise<boolean> {
  if (config().openRegistration) return true;
  const where = { ...(await bringsUser()), ...unexpired() };
  return (await db().invitation.findFirst({ where, select: { id: true } })) !== null;
}

/** Else a newcomer could change their address and sign up with the invited one again, as often as they liked. */
export async function markJoined(tx: Transaction, email: string | null): Promise<void> {
  if (email && !config().openRegistration) await tx.invitation.updateMany({ where: { email }, data: { joined: true } });
}
