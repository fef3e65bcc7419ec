import * as z from "zod";
import { withQuery } from "@/lib/http/urls";
import { Pager } from "@/lib/ui/pager";
import { Table } from "@/lib/ui/table";
import { getT } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { listOrganizationEvents } from "./list-events";

const eventId = z.coerce.bigint().pipe(z.int64()).optional().catch(undefined);

/** One page of an organization's audit log. `page` is the path of the page that shows it, and `before` is from its query. */
export async function AuditTable(props: { organization: { id: string }; page: string; before?: string }) {
  const t = await getT();
  const before = eventId.parse(props.before);
  // The isolation keeps a name from turning the sentence around.
  const { events, next } = await listOrganizationEvents(props.organization, {
    before,
    t,
    show: (name) => <bdi>{name}</bdi>,
  });
  if (events.length === 0) return <p className="ly:text-sm ly:text-muted-foreground">{t("admin.noEvents")}</p>;
  return (
    <>
      <Table label={t("organizations.events")} columns={[t("admin.when"), t("admin.event")]} stacks>
        {events.map(({ id, at, sentence, details }) => (
          <tr key={id}>
            <td className="ly:text-muted-foreground">
              <Time value={at} />
            </td>
            <td className="ly:w-full ly:wrap-anywhere">
              <p>{sentence}</p>
              {details.length > 0 && <p className="ly:text-muted-foreground">{details.join(" · ")}</p>}
            </td>
          </tr>
        ))}
      </Table>
      <Pager
        first={before !== undefined && { href: props.page, text: t("auditLog.newest") }}
        next={next !== undefined && { href: withQuery(props.page, { before: String(next) }), text: t("userList.next") }}
      />
    </>
  );
}
