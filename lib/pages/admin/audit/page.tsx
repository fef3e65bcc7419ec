import * as z from "zod";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { withQuery } from "@/lib/http/urls";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { messages } from "@/lib/texts";
import { AdminPage } from "@/lib/ui/admin-page";
import { Anchor } from "@/lib/ui/anchor";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { EventsTable } from "@/lib/ui/events-table";
import { Field, Select } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Pager } from "@/lib/ui/pager";
import { getT, titled } from "@/lib/ui/texts";
import { findEventFilter, typedFilter } from "@/lib/users/audit/event-filter";
import { eventText, findEvents } from "@/lib/users/audit/find-events";

export const generateMetadata = titled("admin.audit");

const path = lanyardPath("/admin/audit");
const schema = typedFilter.extend({ before: z.coerce.bigint().pipe(z.int64()).optional().catch(undefined) });

export default async function AuditPage(props: PageProps) {
  await requireSignedIn({ role: ADMIN });
  const t = await getT();
  const { before, ...typed } = schema.parse(await readQuery(props));
  const zone = t.timeZone ?? "UTC";
  const { filter, problem } = await findEventFilter(typed, zone);
  const found = filter && (await findEvents({ ...filter, before, limit: 50 }));
  const types = [...new Set([...Object.keys(messages.events), ...(typed.type ? [typed.type] : [])])];
  types.sort((a, b) => eventText(a, t).localeCompare(eventText(b, t), t.locale));

  return (
    <AdminPage section="audit">
      <Card
        title={t("admin.audit")}
        intro={t("auditLog.hint")}
        actions={
          Boolean(found?.events.length) && (
            <ButtonLink href={withQuery(`${path}/export`, typed)} variant="secondary" small>
              {t("auditLog.export")}
            </ButtonLink>
          )
        }
      >
        <Form action={path} method="get" className="ly:grid ly:items-end ly:gap-3 ly:sm:grid-cols-3">
          <Field label={t("admin.user")} name="user" defaultValue={typed.user} autoComplete="off" />
          <Field label={t("auditLog.actor")} name="actor" defaultValue={typed.actor} autoComplete="off" />
          <Select label={t("admin.event")} name="type" defaultValue={typed.type}>
            <option value="">{t("admin.allEvents")}</option>
            {types.map((each) => (
              <option key={each} value={each}>
                {eventText(each, t)}
              </option>
            ))}
          </Select>
          <Field label={t("auditLog.from", { zone })} name="from" type="date" defaultValue={typed.from} />
          <Field label={t("auditLog.to", { zone })} name="to" type="date" defaultValue={typed.to} />
          <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-3 ly:text-sm">
            <Button>{t("admin.filter")}</Button>
            {Object.values(typed).some(Boolean) && <Anchor href={path}>{t("userList.clear")}</Anchor>}
          </div>
        </Form>
        {problem && <Notice tone="warn">{t(`auditLog.problems.${problem.kind}`, { text: problem.text })}</Notice>}
        {found && <EventsTable events={found.events} />}
        <Pager
          first={before !== undefined && { href: withQuery(path, typed), text: t("auditLog.newest") }}
          next={
            found?.next !== undefined && {
              href: withQuery(path, { ...typed, before: String(found.next) }),
              text: t("admin.older"),
            }
          }
        />
      </Card>
    </AdminPage>
  );
}
