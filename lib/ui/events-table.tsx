import type { AuditEvent } from "#prisma-client";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery } from "@/lib/http/urls";
import { Table } from "@/lib/ui/table";
import { getT } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { describeEvent, findPeople, nameOf } from "@/lib/users/audit/describe-event";
import { isProgram } from "@/lib/users/audit/find-events";
import { UserLink } from "./admin-page";
import { Anchor } from "./anchor";
import "./styles.css";

export async function EventsTable({ events }: { events: AuditEvent[] }) {
  const t = await getT();
  if (events.length === 0) return <p className="ly:text-sm ly:text-muted-foreground">{t("admin.noEvents")}</p>;

  const people = await findPeople(events);
  function who(id: string | null) {
    const name = nameOf(id, people, t);
    if (id === null || isProgram(id)) return name;
    // The isolation keeps a name from turning the sentence around.
    return (
      <bdi>
        {people.has(id) ? (
          <UserLink id={id} name={name} />
        ) : (
          <Anchor href={withQuery(lanyardPath("/admin/audit"), { user: id })}>{name}</Anchor>
        )}
      </bdi>
    );
  }

  return (
    <Table label={t("admin.audit")} columns={[t("admin.when"), t("admin.event"), t("admin.ip")]} stacks>
      {events.map((event) => {
        const { sentence, details } = describeEvent(event, t, who);
        return (
          <tr key={event.id}>
            <td className="ly:text-muted-foreground">
              <Time value={event.at} />
            </td>
            <td className="ly:w-full ly:wrap-anywhere">
              <p>{sentence}</p>
              {details.length > 0 && <p className="ly:text-muted-foreground">{details.join(" · ")}</p>}
            </td>
            <td className="ly:text-muted-foreground">{event.ip}</td>
          </tr>
        );
      })}
    </Table>
  );
}
