// How connections join the sign-in pipeline. lib/sign-in/admit.ts holds the limits on whom they may sign in.

import type { Visit } from "@/lib/http/visit";
import { domainOf } from "@/lib/mail/address";
import { afterCommit } from "@/lib/platform/db/after-commit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { isSupplied, type ProviderSource } from "@/lib/providers/supplied";
import { methodOf } from "@/lib/sign-in/attempt";
import { Overtaken, refused, type Stage } from "@/lib/sign-in/stage";
import { findOpenInvitations } from "@/lib/users/invitations/find";
import { targetOf } from "../audit";
import { lockOrganization } from "../change";
import { directoryEntry, hasDirectory } from "../directory-entry";
import { addMember, checkRoomInUser, findMember } from "../member-rows";
import { findOrganization, ORGANIZATION } from "../membership";
import { OWNER } from "../options";
import { checkSeat, type Limits, limitsOf, reportFull } from "../plans";
import { wasRemoved } from "../removals";
import { findRole, listRoles } from "../roles";
import { findConnection } from "./connection";
import { syncRole } from "./group-roles";
import { openIdProvider } from "./openid";
import { accountEnded, signedInAgain } from "./suspension";
import { recordTrial } from "./trial";

/** From `needsRoom`, for the transaction that records the same sign-in. */
const limitsAsked = new WeakMap<Visit, Limits>();

export const providers: ProviderSource = {
  async find(id, tx) {
    const connection = await findConnection({ id }, tx);
    if (!connection) return undefined;
    const openId = await openIdProvider(connection, tx);
    if (openId) return openId;
    const saml = await (tx ?? db()).samlConnection.findUnique({ where: { connectionId: id } });
    return saml ? (await import("../saml/provider")).samlProvider(connection, saml) : undefined;
  },

  async recorded(tx, { provider: id, userId, issuer }, { isNewAccount, issuedAt, visit }) {
    const { organizationId } = await tx.connection.findUniqueOrThrow({ where: { id } });
    const newcomer = { organizationId, userId, isNewAccount, ip: visit.ip };
    if (isNewAccount) {
      if (!(await join(tx, newcomer, limitsAsked.get(visit))))
        throw new Overtaken("The last seat has just been taken.");
      await tx.$executeRaw`SELECT FROM ${table("Connection")} WHERE id = ${id} FOR SHARE`;
      // If it was changed a moment ago, this throws. The pipeline then runs again, and refuses.
      const { email } = await tx.user.findUniqueOrThrow({ where: { id: userId } });
      const organization = { domains: { some: { verifiedName: domainOf(email) } } };
      // An account's issuer has no final slash, and Entra ID's entity id has one.
      const OR = [{ openId: { issuer } }, { saml: { entityId: { in: [issuer, `${issuer}/`] } } }];
      await tx.connection.findFirstOrThrow({ where: { id, isOn: true, OR, organization } });
    }
    await signedInAgain(tx, organizationId, userId, issuedAt);
    // This transaction holds the account, and a change to the connection locks the organization before its accounts.
    await afterCommit(tx, async () => {
      const isOutside = !isNewAccount && !(await findMember(db(), { id: organizationId }, userId));
      const organization = isOutside && (await findOrganization({ id: organizationId }));
      const limits = organization ? await limitsOf(organization) : undefined;
      await db().$transaction(async (next) => {
        if (limits) await join(next, newcomer, limits);
        if (await hasDirectory(next, organizationId)) {
          await (await import("../directory/follow")).followAfterSignIn(next, organizationId, userId);
        }
        await syncRole(next, organizationId, userId);
      });
    });
  },

  ended: accountEnded,

  /** Or a member could put themselves beyond the provider's word. */
  async keepsAccounts(tx, id, userId) {
    return (await tx.member.count({ where: { userId, organization: { connection: { id } } } })) > 0;
  },

  async needsOwnWay(tx, id, userId) {
    const organization = { requiresProvider: true, connection: { id } };
    return (await tx.member.count({ where: { userId, role: OWNER, organization } })) > 0;
  },

  tried: recordTrial,
};

type Newcomer = { organizationId: string; userId: string; isNewAccount: boolean; ip: string | null };

/**
 * One who is invited gets that role. Anybody else joins only with a new account or an entry in the directory, and
 * not if they were in before. False if they should have joined, but found no room.
 */
async function join(tx: Transaction, newcomer: Newcomer, limits: Limits | undefined): Promise<boolean> {
  const { organizationId: id, userId, isNewAccount, ip } = newcomer;
  if (await findMember(tx, { id }, userId)) return true;
  // A removal or a withdrawal goes wholly before or after this.
  const [user] = await tx.$queryRaw<{ email: string | null }[]>`
    SELECT email FROM ${table("User")} WHERE id = ${userId} FOR NO KEY UPDATE`;
  if (!user || !(await lockOrganization(tx, id))) return true;

  const entry = await directoryEntry(tx, id, userId, true);
  if (entry && !entry.active) return true;
  const [invitation] = await findOpenInvitations(user.email, tx, { target: targetOf({ id }) });
  const usual = listRoles().findLast((each) => each !== OWNER);
  const isWelcome = (isNewAccount || Boolean(entry)) && !(await wasRemoved(tx, id, userId));
  const role = findRole(invitation?.role ?? null) ?? (isWelcome && usual);
  if (!role) return true;
  return limits !== undefined && (await addMember(tx, id, { userId, role }, { actor: userId, ip }, limits)).ok;
}

/** A colleague for whom the organization has no room is told so, and gets no account. */
export const needsRoom: Stage = async ({ proof }, who, visit) => {
  const id = methodOf(proof);
  if (who.kind === "account" || !isSupplied(id)) return undefined;
  const organization = await db().organization.findFirst({ where: { connection: { id } }, select: ORGANIZATION });
  if (!organization || (who.user && (await findMember(db(), organization, who.user.id)))) return undefined;
  const inUser = who.user && (await checkRoomInUser(db(), who.user.id));
  if (inUser && !inUser.ok) return refused(inUser);

  const limits = await limitsOf(organization);
  limitsAsked.set(visit, limits);
  const seat = await checkSeat(db(), organization.id, limits, who.kind === "new" ? who.profile.email : who.user.email);
  if (seat.ok) return undefined;
  await reportFull(organization);
  return refused(seat);
};
