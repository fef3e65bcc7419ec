import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { db } from "@/lib/platform/db/client";
import { checkReset } from "@/lib/sign-in/password-reset";
import { findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { Anchor } from "@/lib/ui/anchor";
import { AskFirst } from "@/lib/ui/ask-first";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Checkbox, Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { findFormState } from "@/lib/ui/form-state";
import { NewPasswordField, SavedAs } from "@/lib/ui/new-password-field";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { checkRemovePassword, checkSetPassword } from "@/lib/users/change-password";

export const generateMetadata = titled("security.password");

export default async function PasswordPage(props: PageProps) {
  const t = await getT();
  const signedIn = await requireSignedIn({ recent: true });
  const query = await readQuery(props);
  const user =
    (await db().user.findUnique({
      where: { id: signedIn.user.id },
      select: { email: true, userName: true, password: { select: { updatedAt: true } } },
    })) ?? redirect(lanyardPath("/sign-in"));
  const { returned } = await findFormState();
  const offered = checkSetPassword(user);
  const canRemove = user.password && checkRemovePassword(await findWaysIn(signedIn.user.id)).ok;

  return (
    <NarrowPage
      framed
      title={t(user.password ? "passwordPage.changeTitle" : "passwordPage.addTitle")}
      footer={
        <>
          {user.password && checkReset().ok && (
            <Anchor href={lanyardPath("/forgot-password")}>{t("passwordPage.forgot")}</Anchor>
          )}
          <Anchor href={lanyardPath("/security")}>{t("security.back")}</Anchor>
        </>
      }
    >
      <Outcome query={offered.ok ? query : { error: offered.error }} />
      {!offered.ok && offered.error === "password_needs_address" && (
        <ButtonLink href={lanyardPath("/security/email")}>{t("emailPage.addTitle")}</ButtonLink>
      )}
      {offered.ok && (
        <Form action={lanyardPath("/security/password/set")}>
          <SavedAs name={user.email ?? user.userName} />
          {user.password && <CurrentPasswordField label={t("passwordPage.current")} />}
          <NewPasswordField label={t("newPassword.label")} />
          <Checkbox label={t("security.endOthers")} name="endOthers" defaultChecked={Boolean(user.password)} />
          <Button wide>{t(user.password ? "passwordPage.change" : "passwordPage.add")}</Button>
        </Form>
      )}
      {canRemove && (
        <details className="ly:border-t ly:pt-5" open={returned?.action === lanyardPath("/security/password/remove")}>
          <summary className="ly:cursor-pointer ly:text-sm ly:font-medium">{t("passwordPage.removeTitle")}</summary>
          <Form action={lanyardPath("/security/password/remove")}>
            <p className="ly:mt-2 ly:text-sm ly:text-muted-foreground">{t("passwordPage.removeLead")}</p>
            <CurrentPasswordField label={t("passwordPage.toRemove")} />
            <Checkbox label={t("security.endOthers")} name="endOthers" />
            <AskFirst
              ask={{ question: t("ask.removePassword"), detail: t("ask.removePasswordDetail") }}
              variant="danger"
              wide
            >
              {t("passwordPage.remove")}
            </AskFirst>
          </Form>
        </details>
      )}
    </NarrowPage>
  );
}

function CurrentPasswordField({ label }: { label: string }) {
  return <Field label={label} name="current" type="password" autoComplete="current-password" required />;
}
