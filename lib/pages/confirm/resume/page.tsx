import { requireSignedIn } from "@/lib/auth";
import { RESUMED_FIELD } from "@/lib/http/form-fields";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { safeReturnTo } from "@/lib/http/urls";
import { findHeldForm } from "@/lib/sessions/held-form";
import { Anchor } from "@/lib/ui/anchor";
import { ButtonLink } from "@/lib/ui/button";
import { PostButton } from "@/lib/ui/form";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("resume.title");

/** The fields that say whom or what a form is about. */
const SUBJECTS = ["email", "role", "name", "domain", "group", "issuer"];

/** Offers again the form that had to wait for /confirm. Its route checks access as it does for any request. */
export default async function ResumePage(props: PageProps) {
  const signedIn = await requireSignedIn();
  const t = await getT();
  const query = await readQuery(props);
  const held = await findHeldForm(signedIn, query.form, query.id);
  const back = safeReturnTo(query.returnTo);

  if (!held) {
    return (
      <NarrowPage title={t("resume.goneTitle")} intro={t("resume.gone")}>
        <ButtonLink href={back} wide>
          {t("resume.back")}
        </ButtonLink>
      </NarrowPage>
    );
  }
  const subject = held.question ?? SUBJECTS.flatMap((name) => held.values[name] || []).join(" · ");
  return (
    <NarrowPage
      title={t("resume.title")}
      intro={t("resume.intro")}
      footer={<Anchor href={back}>{t("resume.back")}</Anchor>}
    >
      {subject && <p className="ly:font-medium ly:wrap-anywhere">{subject}</p>}
      <PostButton
        action={held.action}
        fields={{ ...held.values, [RESUMED_FIELD]: "" }}
        variant="primary"
        wide
        autoFocus
      >
        {held.label || t("resume.continue")}
      </PostButton>
    </NarrowPage>
  );
}
