import type { Account } from "#prisma-client";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { loadSession } from "@/lib/sessions/callbacks/run";
import { rememberedHashOf } from "@/lib/sessions/remembered-browser";
import { isStillPassword } from "@/lib/sign-in/passwords/password";
import type { Attempt } from "./attempt";
import type { Recorded } from "./record";
import { secondFactor } from "./second-factor";

/**
 * Does all that let this browser in still exist? Ask once the session is stored, and before its cookie is sent. Whoever
 * takes access away locks its reason first and ends sessions second, so either they find the session, or this finds the
 * reason gone. FOR SHARE waits for a removal that is under way.
 */
export async function stillHolds(attempt: Attempt, { who, user, account }: Recorded, visit: Visit): Promise<boolean> {
  const { intent, proof, secondFactorPasskey } = attempt;
  if (proof.kind === "password" && !(await isStillPassword(proof))) return false;
  if (proof.kind === "feature" && !(await isStillAddress(user.id, attempt.entered?.email))) return false;
  for (const id of [proof.kind === "passkey" ? proof.credentialID : undefined, secondFactorPasskey]) {
    if (id && !(await isStillPasskey(id))) return false;
  }
  // As it was first read, so that a sign-out during the checks counts too.
  if (account && !(await isStillAccount(who.kind === "account" ? who.account : account))) return false;
  if (intent.kind === "confirm" && attempt.remember && !(await loadSession(visit))) return false;
  if (attempt.setUp) return true;
  return !(rememberedHashOf(visit) && (await secondFactor(attempt, who, visit)));
}

async function isStillAddress(id: string, email = ""): Promise<boolean> {
  return (await db().$executeRaw`SELECT FROM ${table("User")} WHERE id = ${id} AND email = ${email} FOR SHARE`) > 0;
}

async function isStillPasskey(id: string): Promise<boolean> {
  return (await db().$executeRaw`SELECT FROM ${table("Authenticator")} WHERE "credentialID" = ${id} FOR SHARE`) > 0;
}

/** False once it is unlinked, or its provider has ended its sessions. */
async function isStillAccount({ id, signOuts }: Account): Promise<boolean> {
  const sql = `SELECT FROM ${table("Account")} WHERE id = $1 AND "signOuts" = $2 FOR SHARE`;
  return (await queryPrepared(sql, [id, signOuts])).length === 1;
}
