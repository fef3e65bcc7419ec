import type { Authenticator } from "#prisma-client";
import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Result } from "@/lib/http/refusal";
import { config } from "@/lib/platform/config/config";
import { MAX_NAME_LENGTH } from "@/lib/providers/oauth/identity";
import { listPasskeys } from "@/lib/sign-in/passkeys/passkey";
import { checkRemoval, findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { Button } from "./button";
import { Card } from "./card";
import { Field } from "./field";
import { Form, PostButton } from "./form";
import { findFormState } from "./form-state";
import { Icon } from "./icon";
import { keyIcon } from "./icons";
import { PasskeyButton } from "./passkey-button";
import { Row, Rows } from "./rows";
import { getT } from "./texts";
import { formatDay } from "./time";
import "./styles.css";

export async function PasskeysCard({ userId }: { userId: string }) {
  const t = await getT();
  if (!config().passkeys) return null;
  const [passkeys, waysIn] = await Promise.all([listPasskeys(userId), findWaysIn(userId)]);

  return (
    <Card id="passkeys" title={t("passkeys.heading")} intro={t("passkeys.intro")}>
      {passkeys.length > 0 && (
        <Rows>
          {passkeys.map((passkey) => (
            <PasskeyRow
              key={passkey.credentialID}
              passkey={passkey}
              removal={checkRemoval(waysIn, { kind: "passkey", id: passkey.credentialID })}
            />
          ))}
        </Rows>
      )}
      <Form action={lanyardPath("/security/passkeys/add")} className="ly:flex ly:max-w-sm ly:flex-col ly:gap-4">
        <Field label={t("passkeys.name")} name="name" maxLength={MAX_NAME_LENGTH} autoComplete="off" />
        <PasskeyButton
          optionsFrom={lanyardPath("/security/passkeys/options")}
          label={t("passkeys.add")}
          wide={false}
          type="submit"
        />
      </Form>
    </Card>
  );
}

function PasskeyRow({ passkey, removal }: { passkey: Authenticator; removal: Result }) {
  const t = useT();
  const name = passkey.name ?? t("passkeys.defaultName");
  const added = formatDay(passkey.createdAt, t);
  const detail = passkey.lastUsedAt
    ? t("passkeys.used", { added, used: formatDay(passkey.lastUsedAt, t) })
    : t("passkeys.added", { added });

  return (
    <Row
      icon={<Icon icon={keyIcon} />}
      title={name}
      detail={
        <>
          {detail}
          <Rename id={passkey.credentialID} name={name} />
        </>
      }
    >
      {!removal.ok ? (
        <p className="ly:text-sm ly:text-muted-foreground">
          {t(`errors.${removal.error}`, { provider: "", until: "" })}
        </p>
      ) : (
        <PostButton
          action={lanyardPath("/security/passkeys/remove")}
          fields={{ id: passkey.credentialID }}
          ask={{ question: t("ask.removePasskey", { name }), detail: t("ask.removePasskeyDetail") }}
          aria-label={t("passkeys.removeNamed", { name })}
          variant="danger"
          small
        >
          {t("passkeys.remove")}
        </PostButton>
      )}
    </Row>
  );
}

async function Rename({ id, name }: { id: string; name: string }) {
  const t = await getT();
  const action = lanyardPath("/security/passkeys/rename");
  const { returned } = await findFormState();
  return (
    <details open={returned?.action === action && returned.values.id === id}>
      <summary className="ly:w-fit ly:py-1">{t("passkeys.rename")}</summary>
      <Form action={action} fields={{ id }} inline>
        <Field
          label={t("passkeys.newName")}
          name="name"
          defaultValue={name}
          maxLength={MAX_NAME_LENGTH}
          autoComplete="off"
          required
        />
        <Button variant="secondary">{t("profile.save")}</Button>
      </Form>
    </details>
  );
}
