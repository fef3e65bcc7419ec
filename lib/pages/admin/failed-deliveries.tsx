import { countFailures, listFailures } from "@/lib/jobs/events/failures";
import type { Translator } from "@/lib/texts";
import { Badge } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { Table } from "@/lib/ui/table";
import { Time } from "@/lib/ui/time";

const SHOWN = 10;

/** Nothing while all is well. The page checks the role. */
export async function FailedDeliveries({ t }: { t: Translator }) {
  const failures = await listFailures(SHOWN);
  if (failures.length === 0) return null;
  const { retrying, givenUp } = await countFailures();
  const columns = (["event", "at", "nextTry", "error"] as const).map((column) => t(`deliveries.${column}`));
  return (
    <Card title={t("deliveries.title")} intro={t("deliveries.intro", { count: retrying + givenUp })}>
      <Table label={t("deliveries.oldest")} columns={columns} stacks>
        {failures.map(({ id, event, handler, at, nextTry, error }) => (
          <tr key={id}>
            <td>
              {event} ({handler})
            </td>
            <td>
              <Time value={at} />
            </td>
            <td>{nextTry ? <Time value={nextTry} /> : <Badge tone="danger">{t("deliveries.givenUp")}</Badge>}</td>
            <td className="ly:wrap-anywhere">{error}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
