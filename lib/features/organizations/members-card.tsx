import { useT } from "#texts";
import { withQuery } from "@/lib/http/urls";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Field } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Pager } from "@/lib/ui/pager";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import type { Member } from "./check-member";
import { type ListedMember, listMembers } from "./members";
import { organizationUrl } from "./membership";
import { RoleOptions } from "./role-options";
import { findRole, listRoles, mayGive, roleName } from "./roles";
import { StandingNote } from "./sso/standing-notes";

export async function MembersCard({ member, after, find }: { member: Member; after?: string; find?: string }) {
  if (!member.can("members:read")) return null;
  const t = await getT();
  const page = organizationUrl(member.organization.slug, "/members");
  const { members, next } = await listMembers(member.organization.id, { after, email: find });
  const isPart = Boolean(after || find);

  return (
    <Card title={t("organizations.members")}>
      {(isPart || next) && (
        <Form action={page} method="get" inline>
          <Field label={t("organizations.find")} name="find" type="search" defaultValue={find} autoCapitalize="none" />
          <Button variant="secondary">{t("organizations.search")}</Button>
        </Form>
      )}
      {members.length === 0 && <p className="ly:text-sm ly:text-muted-foreground">{t("organizations.nobodyFound")}</p>}
      <Rows>
        {members.map((each) => (
          <Row
            key={each.userId}
            title={
              <span className="ly:wrap-anywhere">
                <bdi>{each.name ?? t("user.nameless")}</bdi> <Badge>{roleName(each.role, t)}</Badge>{" "}
                {each.givenRole && <Badge>{t("organizations.byGroup")}</Badge>}{" "}
                {each.standing === "suspended" && <Badge tone="warn">{t("organizations.suspended")}</Badge>}{" "}
                {each.userId === member.user.id && <Badge tone="info">{t("organizations.you")}</Badge>}
              </span>
            }
            detail={
              <>
                <span className="ly:wrap-anywhere">{each.email}</span>
                {each.standing !== "active" && <StandingNote member={member} listed={each} />}
              </>
            }
          >
            {mayGive(member.role, each.role) && <Actions listed={each} own={member.role} page={page} after={after} />}
          </Row>
        ))}
      </Rows>
      <Pager
        first={isPart && { href: page, text: t("userList.first") }}
        next={next !== undefined && { href: withQuery(page, { after: next }), text: t("userList.next") }}
      />
    </Card>
  );
}

function Actions({ listed, own, page, after }: { listed: ListedMember; own: string; page: string; after?: string }) {
  const t = useT();
  const fields = { userId: listed.userId, after };
  const who = listed.email ?? listed.name ?? t("user.nameless");
  const labelled = (key: "changeRole" | "remove") => (
    <span>{t.rich(`organizations.${key}`, { who, hidden: (text) => <span className="ly:sr-only">{text}</span> })}</span>
  );
  return (
    <>
      <Form action={`${page}/role`} fields={fields} className="ly:flex ly:items-center ly:gap-2">
        <select
          name="role"
          aria-label={t("organizations.roleOf", { who })}
          defaultValue={findRole(listed.role) ?? listRoles().at(-1)}
          className="ly:min-h-9 ly:w-auto ly:py-1"
        >
          <RoleOptions own={own} />
        </select>
        <Button variant="secondary" small>
          {labelled("changeRole")}
        </Button>
      </Form>
      <PostButton
        action={`${page}/remove`}
        fields={fields}
        ask={{ question: t("organizations.removeAsk", { who }), detail: t("organizations.removeDetail") }}
        variant="danger"
        small
      >
        {labelled("remove")}
      </PostButton>
    </>
  );
}
