import { lanyardPath } from "@/lib/http/lanyard-path";
import { Card } from "@/lib/ui/card";
import { getT } from "@/lib/ui/texts";
import { ConsentRows } from "./consent-rows";
import { listConsents } from "./consents";

export async function AdminCard({ userId }: { userId: string }) {
  const consents = await listConsents(userId);
  if (consents.length === 0) return null;
  return (
    <Card title={(await getT())("oauthServer.apps.title")}>
      <ConsentRows consents={consents} revokeAt={lanyardPath("/admin/oauth-clients/revoke")} />
    </Card>
  );
}
