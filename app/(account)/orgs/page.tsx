import { type PageProps, readQuery, requireFeature, requireSignedIn } from "@/auth";
import { Badge } from "@/components/badge";
import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Outcome } from "@/components/outcome";
import { Page } from "@/components/page";
import { Row, Rows } from "@/components/rows";
import { getT, titled } from "@/components/texts";
import { organizationUrl } from "@/features/organizations/membership";
import { roleName } from "@/features/organizations/roles";
import { heldBy } from "@/features/organizations/session";
import { isInReach } from "@/features/organizations/sso/rules";
import { findOpenInvitations, INVITATIONS_PAGE } from "@/lib/invitations/find";

export const generateMetadata = titled("organizations.title");

export default async function OrganizationsPage(props: PageProps) {
  requireFeature("organizations");
  const signedIn = await requireSignedIn();
  const t = await getT();
  const organizations = heldBy(signedIn).filter((each) => isInReach(signedIn, each));
  const count = (await findOpenInvitations(signedIn.user.email)).length;

  return (
    <Page title={t("organizations.title")} actions={<ButtonLink href="/orgs/new">{t("organizations.new")}</ButtonLink>}>
      <Outcome query={await readQuery(props)} />
      <Card title={t("organizations.yours")} intro={organizations.length === 0 && t("organizations.none")}>
        <Rows>
          {organizations.map(({ slug, name, role, standing }) => (
            <Row
              key={slug}
              title={<a href={organizationUrl(slug, standing === "suspended" ? "/sign-in" : "")}>{name}</a>}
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
        {count > 0 && (
          <p className="text-sm">
            <a href={INVITATIONS_PAGE}>{t("organizations.invitationsWaiting", { count })}</a>
          </p>
        )}
      </Card>
    </Page>
  );
}
