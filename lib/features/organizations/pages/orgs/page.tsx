import { type PageProps, readQuery, requireFeature, requireSignedIn } from "@/lib/auth";
import { organizationHome, organizationUrl } from "@/lib/features/organizations/membership";
import { roleName } from "@/lib/features/organizations/roles";
import { heldBy } from "@/lib/features/organizations/session";
import { isInReach } from "@/lib/features/organizations/sso/rules";
import { seeOthersUrl } from "@/lib/features/organizations/switcher";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { Anchor } from "@/lib/ui/anchor";
import { Badge } from "@/lib/ui/badge";
import { ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { Row, Rows } from "@/lib/ui/rows";
import { getT, titled } from "@/lib/ui/texts";
import { findOpenInvitations } from "@/lib/users/invitations/find";

export const generateMetadata = titled("organizations.title");

export default async function OrganizationsPage(props: PageProps) {
  requireFeature("organizations");
  const signedIn = await requireSignedIn();
  const t = await getT();
  const organizations = heldBy(signedIn).filter((each) => isInReach(signedIn, each));
  const count = (await findOpenInvitations(signedIn.user.email)).length;

  return (
    <Page
      title={t("organizations.title")}
      actions={<ButtonLink href={lanyardPath("/orgs/new")}>{t("organizations.new")}</ButtonLink>}
    >
      <Outcome query={await readQuery(props)} />
      <Card title={t("organizations.yours")} intro={organizations.length === 0 && t("organizations.none")}>
        <Rows>
          {organizations.map(({ id, slug, name, role, standing }) => (
            <Row
              key={slug}
              title={
                <Anchor
                  href={
                    standing === "suspended" ? organizationUrl(slug, "/sign-in") : organizationHome({ id, slug, name })
                  }
                >
                  {name}
                </Anchor>
              }
              detail={organizationUrl(slug)}
            >
              {standing === "suspended" ? (
                <Badge tone="warn">{t("organizations.suspended")}</Badge>
              ) : (
                <Badge>{roleName(role, t)}</Badge>
              )}
            </Row>
          ))}
        </Rows>
        {signedIn.limited && (
          <p className="ly:text-sm">
            {t("organizations.othersHidden")} <Anchor href={seeOthersUrl()}>{t("organizations.seeOthers")}</Anchor>
          </p>
        )}
        {count > 0 && (
          <p className="ly:text-sm">
            <Anchor href={lanyardPath("/invitations")}>{t("organizations.invitationsWaiting", { count })}</Anchor>
          </p>
        )}
      </Card>
    </Page>
  );
}
