import { requireFeature, requireSignedIn } from "@/lib/auth";
import { ClientsCard, CredentialsCard, NewClientCard } from "@/lib/features/oauth-server/client-cards";
import { listClients } from "@/lib/features/oauth-server/clients";
import { readCredentials } from "@/lib/features/oauth-server/new-secret";
import { CLIENTS_PAGE } from "@/lib/features/oauth-server/paths";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("oauthServer.clients.title");

export default async function ClientsPage(props: PageProps) {
  requireFeature("oauthServer");
  const { id } = await requireSignedIn({ role: ADMIN });
  const t = await getT();
  const query = await readQuery(props);
  const credentials = query.notice === "client_ready" && readCredentials(await pageVisit(), id);

  return (
    <Page title={t("admin.title")} actions={<SectionTabs section="admin" current={CLIENTS_PAGE} />}>
      <Outcome query={query} />
      {credentials && <CredentialsCard {...credentials} />}
      <ClientsCard clients={await listClients()} />
      <NewClientCard />
    </Page>
  );
}
