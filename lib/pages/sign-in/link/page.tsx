import { redirect } from "next/navigation";
import { useT } from "#texts";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, type Query, readQuery } from "@/lib/http/page-visit";
import { signInReturnTo } from "@/lib/http/urls";
import { providerName } from "@/lib/providers/registry";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { pausedFields } from "@/lib/sign-in/paused-form";
import { isLinkedTo } from "@/lib/sign-in/waiting-link";
import { Anchor } from "@/lib/ui/anchor";
import { ButtonLink } from "@/lib/ui/button";
import { Fact, Facts } from "@/lib/ui/facts";
import { PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("link.pageTitle");

export default async function LinkPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const { user } = await requireSignedIn({ recent: !query.notice });
  const attempt = await findAttempt(await pageVisit(), query.attempt);
  if (attempt?.proof.kind !== "provider") return <Ended query={query} />;

  const { identity } = attempt.proof;
  // The visitor has signed in, or up, with the very account that waits.
  if (await isLinkedTo(user.id, identity)) redirect(attempt.returnTo);
  const provider = providerName(identity.provider);
  return (
    <NarrowPage
      title={t("link.title", { provider })}
      intro={t("link.intro")}
      footer={<Anchor href={attempt.returnTo}>{t("link.cancel")}</Anchor>}
    >
      <Outcome query={query} />
      <Facts>
        <Fact label={t("link.there", { provider })}>{identity.label}</Fact>
        <Fact label={t("link.here")}>{user.email ?? user.name}</Fact>
      </Facts>
      <PostButton action={lanyardPath("/sign-in/link/submit")} fields={pausedFields(attempt)} variant="primary" wide>
        {t("link.submit", { provider })}
      </PostButton>
    </NarrowPage>
  );
}

/** The account was linked, or its attempt has expired. */
function Ended({ query }: { query: Query }) {
  const t = useT();
  const isLinked = query.notice === "linked";
  return (
    <NarrowPage
      title={t(isLinked ? "link.doneTitle" : "link.goneTitle")}
      intro={!isLinked && t("link.gone")}
      footer={<Anchor href={lanyardPath("/link-account")}>{t("link.seeAll")}</Anchor>}
    >
      <Outcome query={query} />
      <ButtonLink href={signInReturnTo(query.returnTo)} wide>
        {t("signIn.continue")}
      </ButtonLink>
    </NarrowPage>
  );
}
