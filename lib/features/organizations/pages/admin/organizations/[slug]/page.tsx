import * as z from "zod";
import { type PageProps, readQuery, requireFeature, requireSignedIn } from "@/lib/auth";
import { findOverview } from "@/lib/features/organizations/admin/overview";
import { targetOf } from "@/lib/features/organizations/audit";
import { listMembers } from "@/lib/features/organizations/members";
import { roleName } from "@/lib/features/organizations/roles";
import { storableText } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery } from "@/lib/http/urls";
import { providerName } from "@/lib/providers/registry";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { UserLink } from "@/lib/ui/admin-page";
import { Badge } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { EventsTable } from "@/lib/ui/events-table";
import { Fact, Facts } from "@/lib/ui/facts";
import { GrantBadge } from "@/lib/ui/grant-badge";
import { Page } from "@/lib/ui/page";
import { Pager } from "@/lib/ui/pager";
import { Row, Rows } from "@/lib/ui/rows";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { showNotFound } from "@/lib/ui/show-not-found";
import { getT, titled } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { findEvents } from "@/lib/users/audit/find-events";

export const generateMetadata = titled("organizations.title");

const eventId = z.coerce.bigint().pipe(z.int64()).optional().catch(undefined);

export default async function AdminOrganizationPage(props: PageProps<{ slug: string }>) {
  requireFeature("organizations");
  await requireSignedIn({ role: ADMIN });
  const t = await getT();
  const organization = await findOverview(storableText((await props.params).slug));
  if (!organization) showNotFound();
  const { after, before } = await readQuery(props);
  const { members, next } = await listMembers(organization.id, { after });
  const log = await findEvents({ target: targetOf(organization), before: eventId.parse(before), limit: 50 });
  const { domains, connection } = organization;
  const path = lanyardPath(`/admin/organizations/${organization.slug}`);

  return (
    <Page
      title={organization.name}
      tabs={<SectionTabs section="admin" current={lanyardPath("/admin/organizations")} />}
    >
      <Card title={t("organizations.overview")}>
        <Facts>
          <Fact label={t("organizations.slug")}>{organization.slug}</Fact>
          <Fact label={t("organizationList.id")}>{organization.id}</Fact>
          <Fact label={t("organizationList.created")}>
            <Time value={organization.createdAt} />
          </Fact>
          <Fact label={t("organizations.members")}>{organization.members.toLocaleString(t.locale)}</Fact>
          <Fact label={t("sso.domains.title")}>
            {domains.length === 0 && t("admin.none")}
            {domains.map(({ name, verifiedName }) => (
              <p key={name}>
                {name}{" "}
                <Badge tone={verifiedName ? "good" : "warn"}>
                  {t(verifiedName ? "sso.domains.verified" : "sso.domains.waiting")}
                </Badge>
              </p>
            ))}
          </Fact>
          <Fact label={t("sso.status.title")}>
            {connection ? (
              <>
                {connection.openId?.issuer} <Badge>{t(connection.isOn ? "sso.status.on" : "sso.status.off")}</Badge>
              </>
            ) : (
              t("admin.none")
            )}
          </Fact>
          {organization.sharedGrants.map(({ provider, state }) => (
            <Fact key={provider} label={providerName(provider)}>
              <GrantBadge state={state} />
            </Fact>
          ))}
        </Facts>
      </Card>
      <Card title={t("organizations.members")}>
        <Rows>
          {members.map(({ userId, name, email, role }) => (
            <Row
              key={userId}
              title={
                <>
                  <UserLink id={userId} name={name} /> <Badge>{roleName(role, t)}</Badge>
                </>
              }
              detail={<span className="ly:wrap-anywhere">{email}</span>}
            />
          ))}
        </Rows>
        <Pager
          label={t("organizationList.memberPages")}
          first={after !== undefined && { href: path, text: t("userList.first") }}
          next={next !== undefined && { href: withQuery(path, { after: next }), text: t("userList.next") }}
        />
      </Card>
      <Card title={t("organizations.events")}>
        <EventsTable events={log.events} />
        <Pager
          first={before !== undefined && { href: path, text: t("auditLog.newest") }}
          next={
            log.next !== undefined && { href: withQuery(path, { before: String(log.next) }), text: t("admin.older") }
          }
        />
      </Card>
    </Page>
  );
}
