import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Query } from "@/lib/http/page-visit";
import { withReturnTo } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { ADMIN } from "@/lib/sessions/claims/roles";
import type { SignedIn } from "@/lib/sessions/load";
import { Anchor } from "@/lib/ui/anchor";
import { ButtonLink } from "@/lib/ui/button";
import { PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT } from "@/lib/ui/texts";
import { organizationUrl } from "../membership";
import { can } from "../roles";
import type { Held } from "../standing";
import { covers, findConnection } from "./connection";
import type { UnmetRule } from "./rules";

type Props = { signedIn: SignedIn; organization: Held; rule: UnmetRule; returnTo: string; query: Query };

/** Says what the organization asks for, and leads there. */
export async function UnmetRulePage({ query, ...props }: Props) {
  const t = await getT();
  const { organization, rule } = props;
  const where = { organizationId: organization.id, userId: props.signedIn.user.id, suspendedFor: "deactivated" };
  const intro = (await db().member.count({ where })) ? t("directory.deactivated") : t(`sso.unmet.${rule}`);
  const footer = (
    <>
      {(organization.mayMend || (rule === "provider" && can(organization.role, "sso:manage"))) && (
        <Anchor href={organizationUrl(organization.slug, "/sso")}>{t("sso.unmet.settings")}</Anchor>
      )}
      <Anchor href={lanyardPath("/orgs")}>{t("sso.unmet.others")}</Anchor>
    </>
  );
  return (
    <NarrowPage title={organization.name} intro={intro} footer={footer}>
      <Outcome query={query} />
      <NextStep {...props} />
      <PostButton
        action={organizationUrl(organization.slug, "/sign-in/leave")}
        ask={{
          question: t("organizations.leaveAsk", { name: organization.name }),
          detail: t("organizations.leaveDetail"),
        }}
        variant="danger"
        wide
      >
        {t("organizations.leave")}
      </PostButton>
    </NarrowPage>
  );
}

async function NextStep({ signedIn, organization, rule, returnTo }: Omit<Props, "query">) {
  const t = await getT();
  const { user, impersonator, persistent } = signedIn;
  if (impersonator) return <Notice tone="warn">{t("errors.impersonating")}</Notice>;
  // A confirmation that leads back to this page has the set-up in it.
  const here = withReturnTo(organizationUrl(organization.slug, "/sign-in"), returnTo);
  if (rule === "second_factor")
    return (
      <ButtonLink href={withReturnTo(lanyardPath("/confirm"), here)} wide>
        {t("sso.unmet.setUp")}
      </ButtonLink>
    );
  if (rule === "second_factor_unused")
    return (
      <ButtonLink href={withReturnTo(lanyardPath("/confirm"), returnTo)} wide>
        {t("confirm.title")}
      </ButtonLink>
    );

  const connection = await findConnection({ organizationId: organization.id });
  if (user.roles.includes(ADMIN)) return <Notice tone="warn">{t("sso.unmet.administrator")}</Notice>;
  if (!connection?.isOn) return <Notice tone="warn">{t("sso.unmet.off")}</Notice>;
  if (!covers(connection, user.email)) return <Notice tone="warn">{t("sso.unmet.outside")}</Notice>;
  const fields = {
    email: user.email ?? "",
    returnTo,
    remember: persistent ? "on" : undefined,
    renew: rule === "provider" ? undefined : "on",
  };
  return (
    <PostButton action={lanyardPath("/sign-in/sso/start")} fields={fields} variant="primary" wide>
      {t("sso.signIn.title")}
    </PostButton>
  );
}
