import type { ReactNode } from "react";
import { describeScope } from "@/lib/api/scopes";
import { pageVisit } from "@/lib/http/page-visit";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { CopyButton } from "@/lib/ui/copy-button";
import { Checkbox, Field, Select } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import { EXPIRY_DAYS, SCOPE_FIELD } from "./form";
import { KeyRows } from "./key-rows";
import { listKeys, type Whose } from "./list";
import { keyOptions, offeredScopes } from "./options";
import { takeNewKey } from "./show-once";

type Props = { page: string; whose: Whose; sessionId: string; insteadOfForm?: ReactNode };

/** The body of a user's page of keys, and of an organization's. The routes `create` and `revoke` are below `page`. */
export async function KeyCards({ page, whose, sessionId, insteadOfForm }: Props) {
  const t = await getT();
  const keys = await listKeys(whose);
  const newKey = await takeNewKey(await pageVisit(), sessionId, keys);
  const ofOrganization = Boolean(whose.organizationId);
  const scopes = offeredScopes(ofOrganization);

  return (
    <>
      {newKey && (
        <Notice tone="good">
          <p>{t("apiKeys.copyNow")}</p>
          <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-3">
            <code className="ly:min-w-0 ly:rounded-lg ly:bg-card ly:px-3 ly:py-2 ly:font-mono ly:text-foreground ly:wrap-anywhere ly:select-all">
              {newKey}
            </code>{" "}
            <CopyButton text={newKey} small />
          </div>
        </Notice>
      )}
      <Card title={t("apiKeys.list")} intro={keys.length === 0 ? t("apiKeys.none") : undefined}>
        <KeyRows
          keys={keys}
          ofOrganization={ofOrganization}
          button={({ id, name }) => (
            <PostButton
              action={`${page}/revoke`}
              fields={{ id }}
              ask={{ question: t("apiKeys.askRevoke", { name }), detail: t("apiKeys.askRevokeDetail") }}
              aria-describedby={id}
              small
            >
              {t("apiKeys.revoke")}
            </PostButton>
          )}
        />
      </Card>
      <Card
        title={t("apiKeys.new")}
        intro={t(ofOrganization ? "apiKeys.newOfOrganization" : "apiKeys.newOfUser", { most: keyOptions().most })}
      >
        {insteadOfForm || (
          <Form action={`${page}/create`}>
            <div className="ly:grid ly:gap-4 ly:sm:grid-cols-2">
              <Field label={t("apiKeys.name")} hint={t("apiKeys.nameHint")} name="name" autoComplete="off" required />
              <Select label={t("apiKeys.expiry")} name="days" defaultValue="90">
                {EXPIRY_DAYS.map((days) => (
                  <option key={days} value={days}>
                    {t("apiKeys.afterDays", { days: Number(days) })}
                  </option>
                ))}
                <option value="">{t("apiKeys.never")}</option>
              </Select>
            </div>
            {scopes.length > 0 && (
              <fieldset className="ly:flex ly:flex-col ly:gap-2">
                <legend className="ly:mb-2 ly:text-sm ly:font-medium">{t("apiKeys.scopes")}</legend>
                {scopes.map((scope) => (
                  <Checkbox key={scope} name={SCOPE_FIELD + scope} label={describeScope(scope, t)} />
                ))}
              </fieldset>
            )}
            <div>
              <Button>{t("apiKeys.create")}</Button>
            </div>
          </Form>
        )}
      </Card>
    </>
  );
}
