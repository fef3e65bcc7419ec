import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Query } from "@/lib/http/page-visit";
import { signInReturnTo, withReturnTo } from "@/lib/http/urls";
import { Anchor } from "@/lib/ui/anchor";
import { ButtonLink } from "@/lib/ui/button";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";

/** A sign-in was cancelled or refused in a browser that has a session. */
export function StillSignedIn({ as, query }: { as: string | null; query: Query }) {
  const t = useT();
  const returnTo = signInReturnTo(query.returnTo);
  const switchUrl = withReturnTo(lanyardPath("/sign-out"), withReturnTo(lanyardPath("/sign-in"), returnTo));
  return (
    <NarrowPage
      title={t("signIn.stillTitle")}
      intro={as && t("signIn.stillAs", { user: as })}
      footer={<Anchor href={switchUrl}>{t("signIn.switch")}</Anchor>}
    >
      <Outcome query={query} />
      <ButtonLink href={returnTo} wide>
        {t("signIn.continue")}
      </ButtonLink>
    </NarrowPage>
  );
}
