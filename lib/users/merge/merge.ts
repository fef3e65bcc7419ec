import { type Refusal, type Result, refuse } from "@/lib/http/refusal";
import { Visit } from "@/lib/http/visit";
import { emit } from "@/lib/jobs/events/emit";
import { notify } from "@/lib/jobs/events/notify";
import { userLocale } from "@/lib/mail/recipient-locale";
import { config } from "@/lib/platform/config/config";
import { db, type Transaction } from "@/lib/platform/db/client";
import { isDeadlock } from "@/lib/platform/db/errors";
import { table } from "@/lib/platform/db/table";
import { featureMergeParts } from "@/lib/platform/features";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { endSessions } from "@/lib/sessions/end";
import { mayBeAdmin } from "@/lib/sessions/impersonated";
import { limitOtherSessions } from "@/lib/sessions/limit-others";
import { checkWayAsAdmin } from "@/lib/tokens/accounts/ways-in";
import { saveRevocation } from "@/lib/tokens/revoke";
import { audit } from "@/lib/users/audit/audit";
import { activeLock } from "@/lib/users/overview";
import { enginePart, hasConnection, mergedColumns } from "./engine-part";
import { type Conflict, moveOwnersRows } from "./move-rows";
import type { Counts, Merge } from "./part";
import { countRows, findReferences, type Reference } from "./references";

const TIMEOUT_MS = 30 * 60_000;
const TRIES = 3;

/** The rows of the other user that move and that end, by table, and the tables that stand in the way. */
export type MergeReport = { moved: Counts; ended: Counts; conflicts: Conflict[] };

/** A refusal has a report if its error is `merge_conflict`. */
export type MergeResult = { ok: true; report: MergeReport } | (Refusal & { report?: MergeReport });

type Options = { actor: string; ip?: string | null; dryRun?: boolean };

/** What a merge rests on if the user asks for it: the kept user's session, and the attempt that proved the other. */
type Proofs = { visit: Visit; sessionId: string; attemptId: string; accountId: string };

/** Undoes the transaction. */
class Undo extends Error {
  constructor(readonly result: MergeResult) {
    super("The merge is undone.");
  }
}

/**
 * Gives `intoId` all that is `fromId`'s, and deletes that user, in one transaction. The caller checks who may do that.
 * A dry run does the same work and rolls it back, so it finds what the merge itself would.
 */
export function mergeUsers(fromId: string, intoId: string, options: Options): Promise<MergeResult> {
  return runMerge(fromId, intoId, options);
}

export async function runMerge(
  fromId: string,
  intoId: string,
  options: Options,
  proofs?: Proofs,
): Promise<MergeResult> {
  if (fromId === intoId) return refuse("merge_same_user");
  async function work(tx: Transaction) {
    const merge = await lockUsers(tx, fromId, intoId, proofs);
    const result = merge.ok ? await moveAll(tx, merge, options, proofs) : merge;
    if (!result.ok || options.dryRun) throw new Undo(result);
    return result;
  }
  for (let tries = 1; ; tries++) {
    try {
      return await db().$transaction(work, { timeout: TIMEOUT_MS });
    } catch (error) {
      if (error instanceof Undo) return error.result;
      // A refresh locks the account before the user, and the app's own code may lock in any order.
      if (!isDeadlock(error) || tries === TRIES) throw error;
    }
  }
}

async function lockUsers(tx: Transaction, fromId: string, intoId: string, proofs?: Proofs): Promise<Result<Merge>> {
  // From here on, no new row can refer to either. A weaker lock would have to be raised later, which can deadlock.
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id IN (${fromId}, ${intoId}) ORDER BY id FOR UPDATE`;
  const from = await tx.user.findUnique({ where: { id: fromId } });
  const into = await tx.user.findUnique({ where: { id: intoId } });
  if (!from || !into) return refuse("no_such_user");
  if (activeLock(from) || activeLock(into)) return refuse("merge_locked");
  if (!proofs) return { ok: true, from, into };

  const stillHold = [
    await tx.session.count({ where: { id: proofs.sessionId, userId: intoId } }),
    await tx.attempt.count({ where: { id: proofs.attemptId, userId: fromId } }),
    await tx.account.count({ where: { id: proofs.accountId, userId: fromId } }),
  ];
  if (stillHold.includes(0)) return refuse("expired");
  const include = { claims: true, accounts: { select: { claims: true } } };
  const both = await tx.user.findMany({ where: { id: { in: [fromId, intoId] } }, include });
  if (both.some(mayBeAdmin)) return refuse("merge_administrator");
  return { ok: true, from, into, provedAccountId: proofs.accountId };
}

async function moveAll(tx: Transaction, merge: Merge, options: Options, proofs?: Proofs): Promise<MergeResult> {
  const { from, into } = merge;
  // A cascade ignores row security, so a policy must fail the move instead of hiding rows from it.
  await tx.$executeRaw`SET LOCAL row_security = off`;
  await tx.$executeRaw`SET CONSTRAINTS ALL IMMEDIATE`;
  const parts = await featureMergeParts();
  const known = [enginePart, ...parts].flatMap((part) => part.references);
  const references = await findReferences(tx, known);
  const columns = mergedColumns(merge, !(await hasConnection(tx, from.id)));

  const moved: Counts = {};
  for (const part of parts) {
    const result = await part.move?.(tx, merge);
    if (result && !result.ok) return result;
    Object.assign(moved, result?.moved);
  }
  const dryRun = options.dryRun ?? false;
  await config().hooks.settleMerge?.({ from: brief(from), into: brief(into), dryRun, db: tx });
  const owners = await moveOwnersRows(tx, references, merge);
  // Last, so that a refresh does not wait for the owner's tables.
  const own = await enginePart.move(tx, merge);
  if (!own.ok) return own;

  const all = Object.entries({ ...own.moved, ...moved, ...owners.moved });
  const rest = references.filter((reference) => !owners.failed.has(reference));
  const { ended, lost } = await findRest(tx, rest, from.id);
  // A feature moves a row by copying it, so the old one is no loss.
  for (const name of Object.keys(moved)) delete ended[name];
  const conflicts = [...new Map([...lost, ...owners.failed.values()].map((each) => [each.table, each])).values()];
  const report = { moved: Object.fromEntries(all.filter(([, count]) => count > 0)), ended, conflicts };
  if (conflicts.length > 0) {
    const cause = `These tables stand in the way of a merge: ${conflicts.map((each) => each.table).join(", ")}.`;
    return { ...refuse("merge_conflict", { cause }), report };
  }

  await removeUser(tx, merge);
  await tx.user.update({ where: { id: into.id }, data: columns });
  const asAdmin = from.roles.includes(ADMIN) && (await checkWayAsAdmin(tx, into.id));
  if (asAdmin && !asAdmin.ok) return asAdmin;
  await limitOtherSessions(tx, into.id, proofs?.visit ?? new Visit(new Headers()));
  await announce(tx, merge, options, proofs?.visit);
  return { ok: true, report };
}

const brief = ({ id, name, email }: Merge["from"]) => ({ id, name, email });

/** What the deletion of the user would take with it. None of the app's own rows may be among that. */
async function findRest(tx: Transaction, references: Reference[], userId: string) {
  const ended: Counts = {};
  const lost: Conflict[] = [];
  for (const reference of references) {
    const { name, isOwners, onDelete, user } = reference;
    if (onDelete === "clear" && !(isOwners && user)) continue;
    const count = await countRows(tx, reference, userId);
    if (count > 0 && isOwners) lost.push({ table: name, reason: "lost" });
    else if (count > 0) ended[name] = Math.max(ended[name] ?? 0, count);
  }
  return { ended, lost };
}

async function removeUser(tx: Transaction, { from, into }: Merge): Promise<void> {
  // The worker revokes the grants of the accounts that could not move.
  for (const account of await tx.account.findMany({ where: { userId: from.id } })) await saveRevocation(tx, account);
  await endSessions(from.id, { tx });
  await tx.user.delete({ where: { id: from.id } });
  await tx.mergedUserId.upsert({
    where: { id: from.id },
    create: { id: from.id, userId: into.id },
    update: { userId: into.id },
  });
}

async function announce(tx: Transaction, { from, into }: Merge, { actor, ip }: Options, visit?: Visit): Promise<void> {
  const details = { from: from.id, email: from.email };
  await audit({ type: "user_merged", userId: into.id, actor: actor === from.id ? into.id : actor, ip, details }, tx);
  await emit(tx, "userMerged", into.id, { from: brief(from) });
  const [other = "", kept = ""] = [from, into].map(({ id, name, email }) => email ?? name ?? id);
  await notify(into.email, "user_merged", { other }, tx, { visit });
  await notify(from.email, "user_merged_away", { kept }, tx, { visit, locale: userLocale(from) });
}
