import type { SignedIn } from "@/lib/sessions/load";
import { auditOrganization } from "./audit";
import { type Membership, membershipInPerson } from "./membership";
import type { Permission } from "./options";
import { heldBy } from "./session";
import { afterCheck } from "./sso/check-grant";
import { findDetour, isMending } from "./sso/rules";

/** What a guard gives. `signedIn` is the server's whole record of the session, so keep it from client components. */
export type Member = Membership & { user: SignedIn["user"]; signedIn: SignedIn };

export type MemberAccess =
  | { kind: "allowed"; member: Member }
  | { kind: "not_found" }
  | { kind: "forbidden" }
  | { kind: "elsewhere"; url: string };

/** The rule behind every guard. `page` is where the visitor comes back to, if they are sent elsewhere first. */
export async function checkMember(
  signedIn: SignedIn,
  slug: string,
  permission: Permission | undefined,
  { page, ip }: { page: string; ip: string | null },
): Promise<MemberAccess> {
  const read = heldBy(signedIn).find((each) => each.slug === slug);
  const found = await afterCheck(read, signedIn.user.id);
  if (!found || (found.standing === "suspended" && !isMending(found, permission))) return { kind: "not_found" };
  const detour = await findDetour(signedIn, found, page, permission);
  if (detour) return { kind: "elsewhere", url: detour };
  const member = { ...membershipInPerson(found), user: signedIn.user, signedIn };
  if (permission === undefined || member.can(permission)) return { kind: "allowed", member };

  const who = { userId: signedIn.user.id, actor: signedIn.impersonator?.id };
  const details = { page: page.replace(/\?.*/s, "").slice(0, 200) };
  await auditOrganization(member.organization, { type: "access_denied", ...who, ip, details });
  return { kind: "forbidden" };
}
