import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { givenReturnTo, withReturnTo } from "@/lib/http/urls";
import { destinationOf } from "@/lib/sign-in/destination";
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
  const query = await readQuery(props);
  const returnTo = givenReturnTo(query.returnTo);
  const page = withReturnTo(lanyardPath("/invitations"), returnTo);
  if (limited) redirect(withReturnTo(lanyardPath("/confirm"), page));
  const t = await getT();
  const next = await destinationOf(await pageVisit(), returnTo);
  const invitations = await findOpenInvitations(user.email);
  const isLost = invitations.length === 0 && !query.notice;
  const otherAccount = (
    <Anchor href={withReturnTo(lanyardPath("/sign-out"), page)}>{t("invitations.otherAccount")}</Anchor>
  );

  return (
    <NarrowPage
      framed
      title={t("invitations.title")}
      footer={isLost ? otherAccount : invitations.length > 0 && <Anchor href={next}>{t("confirm.cancel")}</Anchor>}
    >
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
            <PostButton action={lanyardPath("/invitations/accept")} fields={{ id, returnTo }} variant="primary">
              {t("invitations.accept")}
            </PostButton>
            <PostButton
              action={lanyardPath("/invitations/decline")}
              fields={{ id, returnTo }}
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
        <ButtonLink href={next} wide>
          {t(next === "/" ? "invitations.home" : "signIn.continue")}
        </ButtonLink>
      )}
    </NarrowPage>
  );
}
