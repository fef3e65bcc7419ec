import { redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { expiredUrl, findAttempt, pauseUrl } from "@/lib/sign-in/attempt-store";
import { pausedFields } from "@/lib/sign-in/paused-form";
import { Button } from "@/lib/ui/button";
import { Form } from "@/lib/ui/form";
import { NewPasswordField, SavedAs } from "@/lib/ui/new-password-field";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("newPassword.title");

export default async function NewPasswordPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, query.attempt ?? "");
  if (!attempt) redirect(expiredUrl(query.returnTo, lanyardPath("/forgot-password")));
  if (attempt.pause?.page !== "password") redirect(pauseUrl(attempt));

  return (
    <NarrowPage title={t("newPassword.title")} intro={t("newPassword.lead")}>
      <Outcome query={query} />
      <Form action={lanyardPath("/sign-in/password/submit")} fields={pausedFields(attempt)}>
        <SavedAs name={attempt.entered?.email} />
        <NewPasswordField label={t("newPassword.label")} autoFocus />
        <Button wide>{t("newPassword.submit")}</Button>
      </Form>
    </NarrowPage>
  );
}
