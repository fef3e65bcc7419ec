import { requireFeature, requireSignedIn } from "@/lib/auth";
import { ClientFormCard, ClientsCard, CredentialsCard } from "@/lib/features/oauth-server/client-cards";
import { listClients } from "@/lib/features/oauth-server/clients";
import { newSecret } from "@/lib/features/oauth-server/new-secret";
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
  const clients = await listClients();
  const credentials = await newSecret.take(await pageVisit(), id, (held) =>
    clients.some(({ id }) => id === held.clientId),
  );
  const edited = clients.find(({ id, kind }) => id === query.edit && kind === "owner");

  return (
    <Page title={t("admin.title")} tabs={<SectionTabs section="admin" current={CLIENTS_PAGE} />}>
      <Outcome query={query} />
      {credentials && <CredentialsCard {...credentials} />}
      {!edited && <ClientsCard clients={clients} />}
      <ClientFormCard client={edited} />
    </Page>
  );
}
