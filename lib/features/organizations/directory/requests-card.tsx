import { db } from "@/lib/platform/db/client";
import { Badge } from "@/lib/ui/badge";
import { Card } from "@/lib/ui/card";
import { Table } from "@/lib/ui/table";
import { getT } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { hasDirectory } from "../directory-entry";
import { listRequests } from "./requests";

export async function RequestsCard({ organization }: { organization: { id: string } }) {
  if (!(await hasDirectory(db(), organization.id))) return null;
  const t = await getT();
  const requests = await listRequests(organization.id);
  const title = t("directory.requests");
  return (
    <Card title={title} intro={requests.length === 0 ? t("directory.noRequests") : undefined}>
      {requests.length > 0 && (
        <Table label={title} columns={[t("admin.when"), t("directory.status"), t("directory.request")]} stacks>
          {requests.map(({ id, at, method, path, status, error }) => (
            <tr key={id}>
              <td className="ly:text-muted-foreground">
                <Time value={at} />
              </td>
              <td>
                <Badge tone={error ? "danger" : "good"}>{status}</Badge>
              </td>
              <td className="ly:w-full ly:wrap-anywhere">
                <code>
                  {method} {path}
                </code>
                {error && <p lang="en">{error}</p>}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}
