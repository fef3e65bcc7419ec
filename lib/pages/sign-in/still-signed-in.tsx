import { useT } from "#texts";
import type { Query } from "@/lib/http/page-visit";
import { safeReturnTo, withReturnTo } from "@/lib/http/urls";
import { ButtonLink } from "@/lib/ui/button";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";

/** A sign-in was cancelled or refused in a browser that has a session. */
export function StillSignedIn({ as, query }: { as: string | null; query: Query }) {
  const t = useT();
  const returnTo = safeReturnTo(query.returnTo);
  const switchUrl = withReturnTo("/sign-out", withReturnTo("/sign-in", returnTo));
  return (
    <NarrowPage
      title={t("signIn.stillTitle")}
      intro={as && t("signIn.stillAs", { user: as })}
      footer={<a href={switchUrl}>{t("signIn.switch")}</a>}
    >
      <Outcome query={query} />
      <ButtonLink href={returnTo} wide>
        {t("signIn.continue")}
      </ButtonLink>
    </NarrowPage>
  );
}
