import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { withReturnTo } from "@/lib/http/urls";
import { Anchor } from "@/lib/ui/anchor";
import { ButtonLink } from "@/lib/ui/button";
import { PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { Row, Rows } from "@/lib/ui/rows";
import { getT, titled } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { findOpenInvitations } from "@/lib/users/invitations/find";

export const generateMetadata = titled("invitations.title");

export default async function InvitationsPage(props: PageProps) {
  const { user, limited } = await requireSignedIn();
  if (limited) redirect(withReturnTo(lanyardPath("/confirm"), lanyardPath("/invitations")));
  const t = await getT();
  const query = await readQuery(props);
  const invitations = await findOpenInvitations(user.email);
  const isLost = invitations.length === 0 && !query.notice;
  const otherAccount = (
    <Anchor href={withReturnTo(lanyardPath("/sign-out"), lanyardPath("/invitations"))}>
      {t("invitations.otherAccount")}
    </Anchor>
  );

  return (
    <NarrowPage framed title={t("invitations.title")} footer={isLost && otherAccount}>
      <Outcome query={query} />
      <Rows>
        {invitations.map(({ id, to, role, sender, expiresAt }) => (
          <Row
            key={id}
            title={to.title(role, t)}
            detail={
              <>
                {sender?.name && <p>{t("invitations.from", { sender: sender.name })}</p>}
                <p>{t.rich("invitations.ends", { time: () => <Time value={expiresAt} /> })}</p>
              </>
            }
          >
            <PostButton action={lanyardPath("/invitations/accept")} fields={{ id }} variant="primary">
              {t("invitations.accept")}
            </PostButton>
            <PostButton
              action={lanyardPath("/invitations/decline")}
              fields={{ id }}
              ask={{ question: t("ask.decline", { title: to.title(role, t) }), detail: t("ask.declineDetail") }}
            >
              {t("invitations.decline")}
            </PostButton>
          </Row>
        ))}
      </Rows>
      {isLost && (
        <p className="ly:text-muted-foreground">
          {user.email ? t("invitations.none", { email: user.email }) : t("invitations.noAddress")}
        </p>
      )}
      {invitations.length === 0 && (
        <ButtonLink href="/" wide>
          {t("invitations.home")}
        </ButtonLink>
      )}
    </NarrowPage>
  );
}
