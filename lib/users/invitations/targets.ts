import type { Invitation, User } from "#prisma-client";
import type { Result } from "@/lib/http/refusal";
import type { JsonObject } from "@/lib/platform/config/types";
import type { Transaction } from "@/lib/platform/db/client";
import { activeFeatures } from "@/lib/platform/features";
import { rolesOf } from "@/lib/sessions/claims/claims";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";
import { ADMIN } from "@/lib/sessions/claims/roles";
import type { Translator } from "@/lib/texts";
import { checkWayAsAdmin } from "@/lib/tokens/accounts/ways-in";

/** What a person can be invited to. Expiry, answers and withdrawal are the same for every target. */
export type Target = {
  /** As invitations and audit events store it: `site`, or a feature's name, a colon and an id. */
  key: string;
  /** For the mail. The site has none. */
  name?: string;
  /** Where one who has accepted goes next. */
  url?(): string;
  /** They join the details of its audit events. */
  details?: JsonObject;
  title(role: string | null, t: Translator): string;
  /** Asked when an invitation is sent, and again each time that it is read. */
  mayGive(tx: Transaction, sender: User, role: string | null): Promise<boolean>;
  /** Runs before an answer is checked. Take the lock under which `mayGive` can change. */
  lock?(tx: Transaction): Promise<unknown>;
  /** Runs before the transaction in which `give` does, for what may be slow. */
  prepare?(): Promise<void>;
  /** After a refusal, the invitation stays open. */
  give(tx: Transaction, userId: string, role: string | null, ip?: string | null): Promise<Result>;
};

/** The things of a feature that a person can be invited to. */
export type Targets = {
  find(tx: Transaction, id: string): Promise<Target | undefined>;
  /** Whether their invitations bring new users while registration is closed. */
  joinClosedSite(): boolean;
};

export const SITE = "site";

export const site: Target = {
  key: SITE,
  title(role, t) {
    const app = t("common.appName");
    return role ? t("invitations.joinAs", { app, role }) : t("invitations.join", { app });
  },
  async mayGive(tx, { id, roles }) {
    return roles.includes(ADMIN) || rolesOf([], await claimsOfUser(id, { claims: [] }, tx)).includes(ADMIN);
  },
  async give(tx, id, role) {
    if (role === null) return { ok: true };
    const check = role === ADMIN && (await checkWayAsAdmin(tx, id));
    if (check && !check.ok) return check;
    await tx.user.updateMany({ where: { id, NOT: { roles: { has: role } } }, data: { roles: { push: role } } });
    return { ok: true };
  },
};

/** Undefined if it is gone, or its feature is off. */
export async function findTarget(tx: Transaction, key: string): Promise<Target | undefined> {
  if (key === SITE) return site;
  const feature = (await activeFeatures()).find(({ name }) => key.startsWith(`${name}:`));
  return feature?.invitationTargets?.find(tx, key.slice(feature.name.length + 1));
}

/** Whether the sender may not give that role at this moment. A command has no sender, and may give any. */
export async function isVoid(
  tx: Transaction,
  { target, role, sender }: Pick<Invitation, "role"> & { target: string | Target; sender: User | null },
): Promise<boolean> {
  const found = typeof target === "string" ? await findTarget(tx, target) : target;
  if (!found || !sender) return !found;
  const isLocked = sender.lockedUntil !== null && sender.lockedUntil > new Date();
  return isLocked || !(await found.mayGive(tx, sender, role));
}
