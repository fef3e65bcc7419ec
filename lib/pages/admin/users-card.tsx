import * as z from "zod";
import { useT } from "#texts";
import { storableText } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery } from "@/lib/http/urls";
import { providers } from "@/lib/providers/registry";
import { methodName } from "@/lib/sign-in/method";
import { UserLink } from "@/lib/ui/admin-page";
import { Anchor } from "@/lib/ui/anchor";
import { Badge } from "@/lib/ui/badge";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Field, Select } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Pager } from "@/lib/ui/pager";
import { CellLabel, Table } from "@/lib/ui/table";
import { getT } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { knownRoles } from "@/lib/users/known-roles";
import { activeLock } from "@/lib/users/overview";
import { type ListedUser, searchUsers } from "@/lib/users/search";

const text = z.string().trim().min(1).transform(storableText).optional().catch(undefined);
const schema = z.object({
  q: text,
  role: text,
  status: z.enum(["locked", "unlocked", "failing", "dead", "lacks-second-factor"]).optional().catch(undefined),
  provider: text,
  after: text,
});

const statusFilters = {
  locked: { locked: true },
  unlocked: { locked: false },
  failing: { grant: "failing" },
  dead: { grant: "dead" },
  "lacks-second-factor": { lacksSecondFactor: true },
} as const;

export async function UsersCard({ query }: { query: unknown }) {
  const t = await getT();
  const { after, ...typed } = schema.parse(query);
  const { q = "", role, status, provider } = typed;
  const { users, next } = await searchUsers(q, { role, provider, ...(status && statusFilters[status]), after });
  const isFiltered = Object.values(typed).some(Boolean);

  // A role is any text, so these are only suggestions.
  const roles = [...knownRoles(), ...users.flatMap((user) => user.roles)];
  const methods = [...providers().map(({ id }) => id), "password", "passkey", ...(provider ? [provider] : [])];
  const columns = [t("admin.name"), t("admin.email"), t("admin.roles"), t("userList.lastSignIn"), t("admin.joined")];

  return (
    <Card title={t("admin.users")} intro={t("userList.hint")}>
      <Form
        action={lanyardPath("/admin")}
        method="get"
        className="ly:grid ly:grid-cols-2 ly:items-end ly:gap-3 ly:sm:grid-cols-4"
      >
        <div className="ly:col-span-full">
          <Field label={t("admin.searchLabel")} name="q" type="search" defaultValue={q} autoComplete="off" />
        </div>
        <Field
          label={t("userList.withRole")}
          name="role"
          list="roles"
          placeholder={t("userList.anyRole")}
          defaultValue={role}
          autoComplete="off"
        />
        <datalist id="roles">
          {[...new Set(roles)].map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
        <Select label={t("userList.status")} name="status" defaultValue={status}>
          <option value="">{t("userList.anyStatus")}</option>
          <option value="locked">{t("admin.locked")}</option>
          <option value="unlocked">{t("userList.unlocked")}</option>
          <option value="failing">{t("userList.failing")}</option>
          <option value="dead">{t("userList.dead")}</option>
          <option value="lacks-second-factor">{t("admin.lacksSecondFactor")}</option>
        </Select>
        <Select label={t("userList.provider")} name="provider" defaultValue={provider}>
          <option value="">{t("userList.anyProvider")}</option>
          {[...new Set(methods)].map((each) => (
            <option key={each} value={each}>
              {methodName(each, t)}
            </option>
          ))}
        </Select>
        <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-3 ly:text-sm">
          <Button>{t("admin.search")}</Button>
          {isFiltered && <Anchor href={lanyardPath("/admin")}>{t("userList.clear")}</Anchor>}
        </div>
      </Form>
      {users.length > 0 ? (
        <Table label={t(isFiltered ? "admin.found" : "admin.newest")} columns={columns} stacks>
          {users.map((user) => (
            <UserRow key={user.id} user={user} />
          ))}
        </Table>
      ) : (
        <p className="ly:text-sm ly:text-muted-foreground">{t(next ? "userList.noneYet" : "admin.nobody")}</p>
      )}
      <Pager
        first={after !== undefined && { href: withQuery(lanyardPath("/admin"), typed), text: t("userList.first") }}
        next={
          next !== undefined && {
            href: withQuery(lanyardPath("/admin"), { ...typed, after: next }),
            text: t("userList.next"),
          }
        }
      />
    </Card>
  );
}

function UserRow({ user }: { user: ListedUser }) {
  const t = useT();
  const roles = [...user.roles, ...user.mappedRoles.map((role) => t("userList.mappedRole", { role }))];
  return (
    <tr>
      <td>
        <UserLink id={user.id} name={user.name} />{" "}
        {activeLock(user) && <Badge tone="danger">{t("admin.locked")}</Badge>}{" "}
        {user.lacksSecondFactor && <Badge tone="warn">{t("admin.lacksSecondFactor")}</Badge>}
      </td>
      <td className="ly:wrap-anywhere">
        {user.email ?? user.emailHint}{" "}
        {!user.email && user.emailHint && <Badge tone="warn">{t("admin.unproven")}</Badge>}
      </td>
      <td>{roles.join(", ")}</td>
      <td className="ly:text-muted-foreground">
        <CellLabel text={t("userList.lastSignIn")} />
        {user.lastSignInAt ? <Time value={user.lastSignInAt} /> : t("userList.never")}
      </td>
      <td className="ly:text-muted-foreground">
        <CellLabel text={t("admin.joined")} />
        <Time value={user.createdAt} dayOnly />
      </td>
    </tr>
  );
}
