import { requireSignedIn } from "@/lib/auth";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { methodName } from "@/lib/sign-in/method";
import { AdminPage } from "@/lib/ui/admin-page";
import { Card } from "@/lib/ui/card";
import { getT, titled } from "@/lib/ui/texts";
import { ACTIVITY_DAYS, findActivity } from "@/lib/users/audit/activity";
import { Chart } from "./chart";

export const generateMetadata = titled("admin.activity");

export default async function ActivityPage() {
  const t = await getT();
  await requireSignedIn({ role: ADMIN });
  const activity = await findActivity();
  return (
    <AdminPage section="activity">
      <p className="ly:text-muted-foreground">
        {t(activity.length > 0 ? "admin.activityIntro" : "admin.noActivity", { days: ACTIVITY_DAYS })}
      </p>
      <div className="ly:grid ly:items-start ly:gap-6 ly:md:grid-cols-2">
        {activity.map(({ method, days }) => (
          <Card key={method} title={methodName(method, t)}>
            <Chart name={methodName(method, t)} days={days} />
          </Card>
        ))}
      </div>
    </AdminPage>
  );
}
