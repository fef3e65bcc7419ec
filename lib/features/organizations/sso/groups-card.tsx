import { db } from "@/lib/platform/db/client";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Field, Select } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { type Membership, organizationUrl } from "../membership";
import { roleName } from "../roles";
import { mappableRoles } from "./manage-groups";

export async function GroupsCard({ member, connectionId }: { member: Membership; connectionId: string }) {
  const t = await getT();
  const mappings = await db().groupRole.findMany({ where: { connectionId }, orderBy: { group: "asc" } });
  const action = (verb: string) => organizationUrl(member.organization.slug, `/sso/groups/${verb}`);
  return (
    <Card title={t("sso.groups.title")} intro={t("sso.groups.intro")}>
      <Rows>
        {mappings.map(({ group, role }) => (
          <Row key={group} title={<span className="ly:wrap-anywhere">{group}</span>} detail={roleName(role, t)}>
            <PostButton action={action("remove")} fields={{ group }} variant="danger" small>
              <span className="ly:wrap-anywhere">{t("sso.groups.remove", { group })}</span>
            </PostButton>
          </Row>
        ))}
      </Rows>
      <Form action={action("map")} inline>
        <Field label={t("sso.groups.group")} name="group" autoCapitalize="none" spellCheck={false} required />
        <Select label={t("sso.groups.role")} name="role">
          {mappableRoles(member.role).map((role) => (
            <option key={role} value={role}>
              {roleName(role, t)}
            </option>
          ))}
        </Select>
        <Button variant="secondary">{t("sso.groups.add")}</Button>
      </Form>
    </Card>
  );
}
