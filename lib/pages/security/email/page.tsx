import { useT } from "#texts";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, type Query, readQuery } from "@/lib/http/page-visit";
import { canMail } from "@/lib/mail/send";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { CountdownButton } from "@/lib/ui/countdown-button";
import { Checkbox, CodeField, EmailField } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { findPendingEmail } from "@/lib/users/change-email";

export const generateMetadata = titled("security.email");

export default async function EmailPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const pending = await findPendingEmail(await requireSignedIn());
  if (pending) return <CodeStep email={pending} query={query} />;

  const { user } = await requireSignedIn({ recent: true });
  return (
    <NarrowPage
      framed
      title={t(user.email ? "emailPage.changeTitle" : "emailPage.addTitle")}
      intro={user.email ? t("emailPage.changeLead", { email: user.email }) : t("emailPage.addLead")}
      footer={<Anchor href={lanyardPath("/security")}>{t("security.back")}</Anchor>}
    >
      <Outcome query={canMail() ? query : { error: "needs_mail" }} />
      {canMail() && (
        <Form action={lanyardPath("/security/email/request")}>
          <EmailField label={t("emailPage.label")} autoComplete="email" defaultValue={user.emailHint ?? ""} required />
          <Button wide>{t("emailPage.send")}</Button>
        </Form>
      )}
    </NarrowPage>
  );
}

function CodeStep({ email, query }: { email: string; query: Query }) {
  const t = useT();
  return (
    <NarrowPage framed title={t("emailPage.codeTitle")} intro={t("emailPage.codeLead", { email })}>
      <Outcome query={query} />
      <Form action={lanyardPath("/security/email/confirm")}>
        <CodeField />
        <Checkbox label={t("security.endOthers")} name="endOthers" />
        <Button wide>{t("emailPage.confirm")}</Button>
      </Form>
      <div className="ly:flex ly:flex-wrap ly:justify-between ly:gap-2">
        <Form action={lanyardPath("/security/email/request")} fields={{ email }}>
          <CountdownButton seconds={query.error ? 0 : 30} small>
            {t("emailPage.resend")}
          </CountdownButton>
        </Form>
        <PostButton action={lanyardPath("/security/email/cancel")} small>
          {t("emailPage.cancel")}
        </PostButton>
      </div>
    </NarrowPage>
  );
}
