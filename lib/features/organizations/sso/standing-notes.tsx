import { db } from "@/lib/platform/db/client";
import { Anchor } from "@/lib/ui/anchor";
import { PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import type { Member } from "../check-member";
import type { ListedMember } from "../members";
import { organizationUrl } from "../membership";
import { OWNER } from "../options";
import { heldBy } from "../session";
import { type Connection, findConnection } from "./connection";
import { countUnattended, ownerMayLift } from "./suspension";

/** On the members page: why a member is not active, and what has stopped with them. */
export async function StandingNote({ member, listed }: { member: Member; listed: ListedMember }) {
  const t = await getT();
  const { id: organizationId, slug } = member.organization;
  const { userId, standing, suspendedFor } = listed;
  const counts = await countUnattended(organizationId, userId);
  const user = await db().user.findUnique({ where: { id: userId }, select: { email: true, roles: true } });
  const mayLift = member.role === OWNER && user && ownerMayLift(await findConnection({ organizationId }), user);
  return (
    <div className="ly:mt-1 ly:flex ly:flex-col ly:items-start ly:gap-2">
      <p>
        {t(`sso.standing.${suspendedFor ?? "lapsed"}`)} {standing !== "lapsed" && t("sso.standing.stopped", counts)}
      </p>
      {mayLift && <LiftButton slug={slug} userId={userId} who={listed.email ?? listed.name} />}
    </div>
  );
}

/** For an owner who has only the settings of single sign-on left. */
export async function MendingNotice({ member, connection }: { member: Member; connection: Connection | null }) {
  const { organization, user, signedIn } = member;
  if (!heldBy(signedIn).some(({ id, mayMend }) => id === organization.id && mayMend)) return null;
  const t = await getT();
  return (
    <Notice tone="warn">
      <p>{t("sso.standing.mending")}</p>
      {ownerMayLift(connection, user) ? (
        <LiftButton slug={organization.slug} userId={user.id} who={user.email ?? user.name} />
      ) : (
        <Anchor href={organizationUrl(organization.slug, "/sign-in")}>{t("sso.signIn.title")}</Anchor>
      )}
    </Notice>
  );
}

async function LiftButton({ slug, userId, who }: { slug: string; userId: string; who: string | null }) {
  const t = await getT();
  return (
    <PostButton action={organizationUrl(slug, "/members/restore")} fields={{ userId }} small>
      <span className="ly:wrap-anywhere">{t("sso.standing.lift", { who: who ?? t("user.nameless") })}</span>
    </PostButton>
  );
}
