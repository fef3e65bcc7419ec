import { useT } from "#texts";
import type { Json } from "@/lib/platform/config/types";
import { providerName } from "@/lib/providers/registry";
import { isServerOnly } from "@/lib/sessions/claims/claims";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { ClaimValue } from "@/lib/ui/claim-value";
import { StaleBadge } from "@/lib/ui/claims-table";
import { Fact, Facts } from "@/lib/ui/facts";
import { Field } from "@/lib/ui/field";
import { GrantBadge } from "@/lib/ui/grant-badge";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { Row, Rows } from "@/lib/ui/rows";
import { knownRoles } from "@/lib/users/known-roles";
import { ChangeButton, ChangeForm, type ChangeProps, nameOf, type Props } from "./change-form";

function RemoveButton(props: ChangeProps & { name: string }) {
  const t = useT();
  const question = props.change === "remove-role" ? "ask.removeRole" : "ask.removeClaim";
  return (
    <ChangeButton
      {...props}
      ask={t(question, { name: props.name, user: nameOf(props.user) })}
      aria-label={t("admin.removeNamed", { name: props.name })}
    >
      {t("admin.remove")}
    </ChangeButton>
  );
}

function Value({ name, value }: { name: string; value: Json }) {
  const t = useT();
  return isServerOnly(name, value) ? <i>{t("admin.serverOnly")}</i> : <ClaimValue value={value} />;
}

export function RolesCard({ user }: Props) {
  const t = useT();
  return (
    <Card title={t("admin.roles")} intro={t("admin.rolesIntro")}>
      <Rows>
        {user.roles.map((role) => (
          <Row key={role} title={role}>
            <RemoveButton user={user} change="remove-role" name={role} />
          </Row>
        ))}
        {user.mappedRoles.map((role) => (
          <Row key={role} title={role} detail={t("admin.mapped")} />
        ))}
      </Rows>
      <ChangeForm user={user} change="add-role" inline>
        <Field label={t("admin.role")} name="name" list="roles" autoComplete="off" required />
        <datalist id="roles">
          {knownRoles().map((role) => (
            <option key={role} value={role} />
          ))}
        </datalist>
        <Button variant="secondary">{t("admin.addRole")}</Button>
      </ChangeForm>
    </Card>
  );
}

export function ClaimsCard({ user }: Props) {
  const t = useT();
  return (
    <Card title={t("admin.appClaims")} intro={t("admin.claimHint")}>
      <Rows>
        {Object.entries(user.claims).map(([name, value]) => (
          <Row key={name} title={<code>{name}</code>} detail={<Value name={name} value={value} />}>
            <RemoveButton user={user} change="remove-claim" name={name} />
          </Row>
        ))}
      </Rows>
      <ChangeForm user={user} change="set-claim" inline>
        <Field label={t("admin.claimName")} name="name" autoComplete="off" required />
        <Field label={t("admin.claimValue")} name="value" autoComplete="off" required />
        <Button variant="secondary">{t("admin.setClaim")}</Button>
      </ChangeForm>
    </Card>
  );
}

export function AccountsCard({ user }: Props) {
  const t = useT();
  return (
    <Card title={t("admin.accounts")} intro={user.accounts.length === 0 && t("admin.noAccounts")}>
      {user.accounts.map((account) => (
        <div key={account.id} className="ly:flex ly:flex-col ly:gap-3 ly:border-t ly:pt-4">
          <h3 className="ly:flex ly:flex-wrap ly:items-center ly:gap-2 ly:font-medium ly:wrap-anywhere">
            <ProviderLogo id={account.provider} />
            {providerName(account.provider)}
            <span className="ly:font-normal ly:text-muted-foreground">{account.label}</span>
            <GrantBadge state={account.grant} />
          </h3>
          <Facts>
            <Fact label={t("admin.subject")}>{account.subject}</Fact>
            <Fact label={t("admin.scopes")}>{account.scopes.join(" ") || t("admin.none")}</Fact>
            {Object.entries(account.claims).map(([name, value]) => (
              <Fact key={name} label={name}>
                <Value name={name} value={value} />
                {account.staleClaims.includes(name) && <StaleBadge />}
              </Fact>
            ))}
          </Facts>
          <div>
            <ChangeButton
              user={user}
              change="unlink"
              name={account.id}
              ask={{
                question: t("admin.askUnlink", {
                  provider: `${providerName(account.provider)} (${account.label ?? account.subject})`,
                  user: nameOf(user),
                }),
                detail: t("admin.askUnlinkDetail"),
              }}
            >
              {t("admin.unlinkNamed", { provider: providerName(account.provider) })}
            </ChangeButton>
          </div>
        </div>
      ))}
    </Card>
  );
}
