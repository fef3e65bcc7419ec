import { requireSignedIn } from "@/lib/auth";
import { storableText } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { withQuery } from "@/lib/http/urls";
import { config } from "@/lib/platform/config/config";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { AdminPage } from "@/lib/ui/admin-page";
import { Avatar } from "@/lib/ui/avatar";
import { Badge } from "@/lib/ui/badge";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { EventsTable } from "@/lib/ui/events-table";
import { Fact, Facts } from "@/lib/ui/facts";
import { FeatureCards } from "@/lib/ui/feature-cards";
import { Field } from "@/lib/ui/field";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { showNotFound } from "@/lib/ui/show-not-found";
import { SignUpFacts } from "@/lib/ui/sign-up-fields";
import { getT, titled } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { findEvents } from "@/lib/users/audit/find-events";
import { findOverview } from "@/lib/users/overview";
import { relayedPicture } from "@/lib/users/relay-picture";
import { AccessCard, LockCard } from "./access-cards";
import { AccountsCard, ClaimsCard, RolesCard } from "./cards";
import { ChangeForm } from "./change-form";
import { PasskeysCard, SessionsCard } from "./device-cards";

export const generateMetadata = titled("admin.user");

export default async function AdminUserPage(props: PageProps<{ id: string }>) {
  const t = await getT();
  const signedIn = await requireSignedIn({ role: ADMIN });
  const user = await findOverview(storableText((await props.params).id));
  if (!user) showNotFound();
  const { events } = await findEvents({ userId: user.id, limit: 10 });
  const factors = [
    user.hasPassword && t("methods.password"),
    user.hasAuthenticator && t("admin.authenticator"),
    user.passkeys > 0 && t("admin.passkeys", { count: user.passkeys }),
  ].filter(Boolean);

  return (
    <AdminPage section="users" title={user.name ?? t("user.nameless")}>
      <Outcome query={await readQuery(props)} />
      {!user.canSignIn && <Notice tone="warn">{t("admin.noWayIn")}</Notice>}
      <Card title={t("admin.overview")} actions={user.lockedUntil && <Badge tone="danger">{t("admin.locked")}</Badge>}>
        <div className="ly:flex ly:gap-6 ly:max-sm:flex-col">
          <Avatar name={user.name} image={relayedPicture(user)} size="large" />
          <Facts>
            <Fact label={t("admin.email")}>
              {user.email ?? user.emailHint ?? t("admin.none")}{" "}
              {!user.email && user.emailHint && <Badge tone="warn">{t("admin.unproven")}</Badge>}
            </Fact>
            {user.userName && <Fact label={t("admin.userName")}>{user.userName}</Fact>}
            <Fact label={t("admin.id")}>
              <code>{user.id}</code>
            </Fact>
            <Fact label={t("admin.joined")}>
              <Time value={user.createdAt} />
            </Fact>
            <Fact label={t("admin.factors")}>{factors.join(", ") || t("admin.none")}</Fact>
            <SignUpFacts user={user} />
          </Facts>
        </div>
        <ChangeForm user={user} change="rename" inline>
          <Field label={t("admin.name")} name="name" defaultValue={user.name ?? ""} autoComplete="off" required />
          <Button variant="secondary">{t("admin.rename")}</Button>
        </ChangeForm>
      </Card>
      <div className="ly:grid ly:gap-6 ly:md:grid-cols-2">
        <RolesCard user={user} />
        <ClaimsCard user={user} />
      </div>
      <AccountsCard user={user} />
      <PasskeysCard user={user} />
      <SessionsCard user={user} />
      <FeatureCards page="adminUser" userId={user.id} />
      <LockCard user={user} isSelf={user.id === signedIn.user.id} />
      <AccessCard user={user} isSelf={user.id === signedIn.user.id} />
      {config().merging && (
        <Card title={t("merge.title")}>
          <div>
            <ButtonLink href={withQuery(lanyardPath("/admin/merge"), { from: user.id })} variant="secondary">
              {t("merge.intoAnother")}
            </ButtonLink>
          </div>
        </Card>
      )}
      <Card
        title={t("admin.recent")}
        actions={
          <ButtonLink href={withQuery(lanyardPath("/admin/audit"), { user: user.id })} variant="secondary" small>
            {t("admin.allEvents")}
          </ButtonLink>
        }
      >
        <EventsTable events={events} />
      </Card>
    </AdminPage>
  );
}
