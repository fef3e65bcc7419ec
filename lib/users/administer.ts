import { isDeepStrictEqual } from "node:util";
import type { User } from "#prisma-client";
import { parseJson } from "@/lib/http/json";
import { liftLimits } from "@/lib/http/limits/limit";
import { mailboxOf } from "@/lib/http/limits/mailbox";
import { endStreak, FOREVER, secondFactorStreak } from "@/lib/http/limits/streak";
import { type Refusal, type Result, refuse } from "@/lib/http/refusal";
import { notify } from "@/lib/jobs/events/notify";
import { sendMail } from "@/lib/mail/send";
import { config } from "@/lib/platform/config/config";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { countBrowsers } from "@/lib/sessions/browsers";
import { appClaimProblem, setAnyClaim } from "@/lib/sessions/claims/app-claims";
import { isServerOnly } from "@/lib/sessions/claims/claims";
import { ADMIN, parseRole } from "@/lib/sessions/claims/roles";
import { endSessions, endSomeSessions } from "@/lib/sessions/end";
import { revokeAccess } from "@/lib/sessions/revoke-access";
import { endPasswordStreaks } from "@/lib/sign-in/passwords/password-limits";
import { resetSecondFactor } from "@/lib/sign-in/second-factor/reset-second-factor";
import { checkWayAsAdmin } from "@/lib/tokens/accounts/ways-in";
import { type AuditEvent, audit } from "@/lib/users/audit/audit";
import { dropVoidInvitations } from "@/lib/users/invitations/invite";
import { checkNotLastAdmin } from "./admins";
import { isMisspeltRole } from "./known-roles";
import { removePasskeyOf } from "./manage-passkeys";
import { parseName, refuseName } from "./name";
import { activeLock, findLockReason } from "./overview";
import { unlinkAccountOf } from "./unlink";

// What an administrator can do to a user, on /admin or by `lanyard user`. The caller has checked that they may.

/** Whom a change is for, and who makes it: an administrator's id, or `cli`. */
export type AdminAction = { userId: string; actor: string; ip?: string | null };

type Done = Pick<AuditEvent, "type" | "details">;

/** With `unchanged`, things were already as asked, and nothing is logged. */
export type Changed = Result<{ unchanged?: true }>;

const MAX_REASON_LENGTH = 500;

/** Makes one change and its audit event together. A step must refuse before it writes, and gives null for no change. */
function change(action: AdminAction, step: (tx: Transaction, user: User) => Promise<Done | Refusal | null>) {
  return db().$transaction(async (tx): Promise<Result<{ user: User; unchanged?: true }>> => {
    const user = await tx.user.findUnique({ where: { id: action.userId } });
    if (!user) return refuse("no_such_user");
    const done = await step(tx, user);
    if (!done) return { ok: true, user, unchanged: true };
    if ("error" in done) return done;
    await audit({ ...action, ...done }, tx);
    return { ok: true, user };
  });
}

/** The user as they are once no other change of them is under way, so that an event's old value is right. */
async function holdUser(tx: Transaction, id: string): Promise<User | null> {
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${id} FOR NO KEY UPDATE`;
  return tx.user.findUnique({ where: { id } });
}

export async function renameUser(action: AdminAction, typed: string): Promise<Changed> {
  const name = parseName(typed);
  if (!name) return refuseName(typed);
  return change(action, async (tx, { id }) => {
    const user = await holdUser(tx, id);
    if (!user) return refuse("no_such_user");
    if (user.name === name) return null;
    await tx.user.update({ where: { id }, data: { name } });
    return { type: "name_changed", details: { from: user.name, to: name } };
  });
}

export async function addRole(action: AdminAction, typed: string): Promise<Changed> {
  const role = parseRole(typed);
  if (!role) return refuse("invalid_role");
  if (await isMisspeltRole(role)) return refuse("role_misspelt");
  return change(action, async (tx, { id }) => {
    const check = role === ADMIN && (await checkWayAsAdmin(tx, id));
    if (check && !check.ok) return check;
    const where = { id, NOT: { roles: { has: role } } };
    const [user] = await tx.user.updateManyAndReturn({ where, data: { roles: { push: role } } });
    return user ? { type: "role_added", details: { role, from: user.roles.slice(0, -1), to: user.roles } } : null;
  });
}

export function removeRole(action: AdminAction, role: string): Promise<Result> {
  return change(action, async (tx, { id }) => {
    if (role === ADMIN) {
      const check = await checkNotLastAdmin(tx, id);
      if (!check.ok) return check;
    }
    const from = (await holdUser(tx, id))?.roles ?? [];
    if (!from.includes(role)) return refuse("role_not_given");
    const to = from.filter((each) => each !== role);
    await tx.user.update({ where: { id }, data: { roles: to } });
    await dropVoidInvitations(tx, id);
    return { type: "role_removed", details: { role, from, to } };
  });
}

/** Typed text as a claim's value: JSON if it parses, else the text itself. */
export function parseClaimValue(text: string): Json {
  return parseJson(text) ?? text;
}

/** `null` removes the claim. */
export async function changeClaim(action: AdminAction, name: string, value: Json): Promise<Changed> {
  const problem = appClaimProblem(name, value);
  if (problem) return refuse("invalid_claim", { cause: problem });
  return change(action, async (tx, { id }) => {
    await holdUser(tx, id);
    const old = await tx.userClaim.findUnique({ where: { userId_name: { userId: id, name } } });
    const from = (old?.value ?? null) as Json;
    if (isDeepStrictEqual(from, value)) return null;
    await setAnyClaim(id, name, value, tx);
    // Events also go to the JSON log, where a value that is kept on the server has no place.
    const details: JsonObject = [from, value].some((each) => isServerOnly(name, each))
      ? { name }
      : { name, from, to: value };
    return { type: value === null ? "claim_removed" : "claim_set", details };
  });
}

/**
 * A lock pauses the user's keys, apps and sent invitations. With no end, or with `revoke`, it deletes them.
 * The reason is kept in the audit event, whose details the user never sees.
 */
export async function lockUser(
  action: AdminAction,
  until = FOREVER,
  typedReason = "",
  { revoke = false } = {},
): Promise<Changed> {
  const reason = typedReason.trim();
  if (reason.length > MAX_REASON_LENGTH) return refuse("reason_too_long", { field: "reason" });
  return change(action, async (tx, { id }) => {
    const check = await checkNotLastAdmin(tx, id);
    if (!check.ok) return check;
    const user = await holdUser(tx, id);
    if (!user) return refuse("no_such_user");
    const old = activeLock(user);
    const oldReason = await findLockReason(user, tx);
    const deleted = revoke || until >= FOREVER ? await deleteAccess(tx, id) : undefined;
    const isSame = old?.getTime() === until.getTime() && (!reason || reason === oldReason);
    if (isSame && Object.keys(deleted ?? {}).length === 0) return null;
    await tx.user.update({ where: { id }, data: { lockedUntil: until } });
    await endSessions(id, { tx });
    return {
      type: "locked_by_admin",
      details: {
        until: until.toISOString(),
        ...(reason && { reason }),
        ...(old && { from: old.toISOString() }),
        ...(deleted && { revoked: true, ...deleted }),
      },
    };
  });
}

/** Gives how many there were of each kind. */
async function deleteAccess(tx: Transaction, userId: string): Promise<Record<string, number>> {
  const { count } = await tx.invitation.deleteMany({ where: { senderId: userId } });
  return { ...(await revokeAccess(tx, userId)), ...(count > 0 && { invitations: count }) };
}

/** Also lifts every pause, and every limit that is counted by the user, their email address or their attempts. */
export function unlockUser(action: AdminAction): Promise<Changed> {
  return change(action, async (tx, user) => {
    const old = activeLock((await holdUser(tx, user.id)) ?? user);
    await tx.user.update({ where: { id: user.id }, data: { lockedUntil: null } });
    const streaks = (await endStreak([secondFactorStreak(user.id)], tx)) + (await endPasswordStreaks(tx, user));
    const attempts = await tx.attempt.findMany({
      where: { userId: user.id },
      orderBy: { expiresAt: "desc" },
      take: 100,
    });
    const addresses = user.email ? [user.email, mailboxOf(user.email)] : [];
    const limits = await liftLimits([user.id, ...addresses, ...attempts.map(({ id }) => id)], tx);
    if (old) return { type: "unlocked_by_admin", details: { from: old.toISOString(), to: null } };
    return streaks + limits > 0 ? { type: "unlocked_by_admin" } : null;
  });
}

export function signOutUser(action: AdminAction): Promise<Changed> {
  return change(action, async (tx, { id }) => {
    const live = { where: { userId: id, expiresAt: { gt: new Date() } } };
    const count = await countBrowsers(id, tx);
    const others = (await tx.attempt.count(live)) + (await tx.rememberedBrowser.count(live));
    await endSessions(id, { tx });
    return count + others > 0 ? { type: "sessions_ended_by_admin", details: { count } } : null;
  });
}

export function endOneSession(action: AdminAction, sessionId: string): Promise<Changed> {
  return change(action, async (tx, { id }) => {
    const count = await endSomeSessions(tx, id, { id: sessionId });
    return count > 0 ? { type: "session_ended_by_admin" } : null;
  });
}

export function unlinkUserAccount(action: AdminAction, accountId: string): Promise<Changed> {
  return removeWayIn(action, (user) => unlinkAccountOf(user, accountId, action));
}

export function removeUserPasskey(action: AdminAction, credentialID: string): Promise<Changed> {
  return removeWayIn(action, (user) => removePasskeyOf(user, credentialID, action));
}

/** Runs the user's own operation, whose refusals speak to the user, and words them for an administrator. */
async function removeWayIn({ userId }: AdminAction, remove: (user: User) => Promise<Result>): Promise<Changed> {
  const user = await db().user.findUnique({ where: { id: userId } });
  if (!user) return refuse("no_such_user");
  const result = await remove(user);
  if (result.ok) return result;
  if (result.error === "wrong_account" || result.error === "passkey_unknown") return { ok: true, unchanged: true };
  return result.error === "last_way_in" || result.error === "company_sign_in" ? refuse("users_last_way_in") : result;
}

export function removeSecondFactor(action: AdminAction): Promise<Result> {
  return change(action, async (tx, { id, email, mailsCodeBeforeSetUp }) => {
    if (mailsCodeBeforeSetUp) await tx.user.update({ where: { id }, data: { mailsCodeBeforeSetUp: false } });
    if (await resetSecondFactor(tx, id)) await notify(email, "second_factor_off", {}, tx);
    else if (!mailsCodeBeforeSetUp) return refuse("nothing_to_reset");
    return { type: "second_factor_reset" };
  });
}

/** For this one user. It cannot lift what `secondFactor.required` asks of them. */
export function changeSecondFactorRule(action: AdminAction, required: boolean): Promise<Changed> {
  return change(action, async (tx, { id }) => {
    const where = { id, secondFactorRequired: !required };
    const { count } = await tx.user.updateMany({ where, data: { secondFactorRequired: required } });
    return count > 0 ? { type: required ? "second_factor_required" : "second_factor_waived" } : null;
  });
}

/** Requires a second factor of one user, or with `required: false` ceases to. `actor` is for the audit log. */
export async function requireSecondFactor(userId: string, { required = true, actor = "system" } = {}): Promise<Result> {
  const result = await changeSecondFactorRule({ userId, actor }, required);
  return result.ok ? { ok: true } : result;
}

/** A code works only in the browser that asked for it, so this mails the steps. Only the user picks the password. */
export async function askForReset(action: AdminAction): Promise<Result> {
  const user = await db().user.findUnique({ where: { id: action.userId, password: { isNot: null } } });
  if (!user?.email || !config().passwords) return refuse("nothing_to_reset");
  const sent = await sendMail(user.email, "reset_asked");
  if (sent.ok) await audit({ ...action, type: "reset_asked" });
  return sent;
}
