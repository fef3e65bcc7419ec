import { requireSignedIn } from "@/lib/auth";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { AdminPage } from "@/lib/ui/admin-page";
import { Outcome } from "@/lib/ui/outcome";
import { getT, titled } from "@/lib/ui/texts";
import { BackgroundNotices } from "./background-notices";
import { FailedDeliveries } from "./failed-deliveries";
import { SecretNotices } from "./secret-notices";
import { UsersCard } from "./users-card";

export const generateMetadata = titled("admin.title");

export default async function UsersPage(props: PageProps) {
  const t = await getT();
  await requireSignedIn({ role: ADMIN });
  const query = await readQuery(props);

  return (
    <AdminPage section="users">
      <Outcome query={query} />
      <BackgroundNotices t={t} />
      <SecretNotices />
      <FailedDeliveries t={t} />
      <UsersCard query={query} />
    </AdminPage>
  );
}
