import type { Prisma, User } from "#prisma-client";
import { refuse } from "@/lib/http/refusal";
import { seal, unseal } from "@/lib/platform/crypto/seal";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { findProvider } from "@/lib/providers/registry";
import { isSupplied } from "@/lib/providers/supplied";
import { forgetBrowsers } from "@/lib/sessions/remembered-browser";
import { findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { moveRows } from "./move-rows";
import type { Merge, MergePart } from "./part";

export const enginePart = {
  references: [
    "Account.userId",
    "AccountClaim.accountId",
    "Attempt.userId",
    "Authenticator.userId",
    "AuthenticatorApp.userId",
    "Invitation.senderId",
    "KnownBrowser.userId",
    "MergedUserId.userId",
    "Password.userId",
    "RecoveryCode.userId",
    "RememberedBrowser.userId",
    "Session.accountId",
    "Session.userId",
    "UserClaim.userId",
  ],

  async move(tx, merge) {
    const { from, into, provedAccountId } = merge;
    const [where, data] = [{ userId: from.id }, { userId: into.id }];
    const { accounts, kept = [] } = await findWaysIn(from.id, tx);
    const movesAll = !(await hasConnection(tx, from.id));
    const ids = accounts
      .filter(({ id, provider }) => movesAll || id === provedAccountId || findProvider(provider)?.connectOnly)
      .map(({ id }) => id);
    // Without that account, a member would be beyond their provider's word.
    if (kept.some((id) => !ids.includes(id))) return refuse("merge_company_account");

    for (const column of ["userId", "actor"]) {
      const events = { table: String(table("AuditEvent")), where: `"${column}" = $1`, user: { column, by: "id" } };
      await moveRows(tx, events, merge);
    }
    await tx.invitation.updateMany({ where: { senderId: from.id }, data: { senderId: into.id } });
    await tx.mergedUserId.updateMany({ where, data });

    const ownClaims = await tx.userClaim.findMany({ where: data, select: { name: true } });
    const newClaims = { ...where, name: { notIn: ownClaims.map(({ name }) => name) } };
    const takesPassword = movesAll && (await tx.password.count({ where: data })) === 0;
    const moved = {
      Account: (await tx.account.updateMany({ where: { id: { in: ids } }, data })).count,
      UserClaim: (await tx.userClaim.updateMany({ where: newClaims, data })).count,
      Password: takesPassword ? (await tx.password.updateMany({ where, data })).count : 0,
      Authenticator: movesAll ? (await tx.authenticator.updateMany({ where, data })).count : 0,
      AuthenticatorApp: await moveAuthenticatorApp(tx, merge, movesAll),
    };
    return { ok: true, moved };
  },
} satisfies MergePart;

/** Whoever runs a connection can sign in as its users, and may have added ways in of their own. */
export async function hasConnection(tx: Transaction, userId: string): Promise<boolean> {
  const accounts = await tx.account.findMany({ where: { userId }, select: { provider: true } });
  return accounts.some(({ provider }) => isSupplied(provider));
}

async function moveAuthenticatorApp(tx: Transaction, { from, into }: Merge, withPasskeys: boolean): Promise<number> {
  const where = { userId: from.id };
  const app = await tx.authenticatorApp.findUnique({ where });
  if (!app || (await tx.authenticatorApp.count({ where: { userId: into.id } })) > 0) return 0;
  // It would ask for passkeys that stay behind.
  if (app.passkeyOnly && !withPasskeys) return 0;

  // These two are bound to the user's id.
  const reseal = (column: string, value: string) => {
    const place = { table: "AuthenticatorApp", column };
    return seal(unseal(value, { ...place, id: from.id }), { ...place, id: into.id });
  };
  const secret = reseal("secret", app.secret);
  const recoveryKey = app.recoveryKey && reseal("recoveryKey", app.recoveryKey);
  // No session of the kept user has given one of its codes.
  const data = { userId: into.id, secret, recoveryKey, confirmedAt: new Date(), setUpIn: null };
  await tx.authenticatorApp.update({ where, data });
  await tx.recoveryCode.updateMany({ where, data: { userId: into.id } });
  await forgetBrowsers(tx, into.id);
  return 1;
}

/** `fill`: the other's value serves if the kept user has none. `either`: it is set if it was set for one of them. */
const columns: Record<keyof User, "keep" | "fill" | "either" | "unite" | "email"> = {
  id: "keep",
  name: "fill",
  email: "email",
  emailVerified: "email",
  image: "keep",
  imageChosen: "keep",
  givenName: "fill",
  familyName: "fill",
  locale: "fill",
  timeZone: "fill",
  browserLocale: "fill",
  userName: "fill",
  emailHint: "keep",
  signUpFields: "fill",
  roles: "unite",
  lockedUntil: "keep",
  accessRevokedAt: "keep",
  createdAt: "keep",
  oldSignInAt: "fill",
  secondFactorRequired: "either",
  mailsCodeBeforeSetUp: "either",
};

/** What changes in the kept user's own row. A field that the app has added to User is filled too. */
export function mergedColumns({ from, into }: Merge, movesEmail: boolean): Prisma.UserUpdateInput {
  const changes = (Object.keys(from) as (keyof User)[]).flatMap((name): [string, unknown][] => {
    const rule = columns[name] ?? "fill";
    if (rule === "unite") return [[name, [...new Set([into[name], from[name]].flat())]]];
    const isTaken = {
      keep: false,
      fill: into[name] === null,
      either: Boolean(from[name]),
      email: movesEmail && into.email === null,
    }[rule];
    return isTaken && from[name] !== null ? [[name, from[name]]] : [];
  });
  return Object.fromEntries(changes);
}
