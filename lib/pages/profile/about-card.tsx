import { redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { MAX_NAME_LENGTH } from "@/lib/providers/oauth/identity";
import { providerName } from "@/lib/providers/registry";
import type { SignedIn } from "@/lib/sessions/load";
import { Anchor } from "@/lib/ui/anchor";
import { Avatar } from "@/lib/ui/avatar";
import { Button } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Field } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { getT } from "@/lib/ui/texts";
import type { OwnAccount } from "@/lib/users/own-accounts";
import { findOwnNames } from "@/lib/users/own-names";

type Props = { user: SignedIn["user"]; accounts: OwnAccount[] };

export async function AboutCard({ user, accounts }: Props) {
  const t = await getT();
  const names = (await findOwnNames(user.id)) ?? redirect(lanyardPath("/sign-in"));
  const otherPictures = accounts.filter(({ picture }) => picture && picture !== user.image);
  const isOnlyCopy = user.image && !accounts.some(({ picture }) => picture === user.image);
  const ask = isOnlyCopy ? { question: t("ask.replacePicture"), detail: t("ask.replacePictureDetail") } : undefined;
  return (
    <Card title={user.name ?? t("user.nameless")}>
      <div className="ly:flex ly:items-center ly:gap-4">
        <Avatar name={user.name} image={user.image} size="large" />
        <div className="ly:flex ly:min-w-0 ly:flex-col ly:gap-1 ly:text-sm">
          <p>{user.email ?? t("profile.noEmail")}</p>
          <Anchor href={lanyardPath(`/users/${encodeURIComponent(user.id)}`)}>{t("profile.publicPage")}</Anchor>
        </div>
      </div>
      {(user.image || otherPictures.length > 0) && (
        <details>
          <summary className="ly:py-1">{t("profile.picture")}</summary>
          <div className="ly:mt-2 ly:flex ly:flex-wrap ly:gap-2">
            {otherPictures.map(({ id, provider, label, picture }) => (
              <PostButton key={id} action={lanyardPath("/profile/picture")} fields={{ accountId: id }} ask={ask}>
                <Avatar name={label} image={picture} size="small" />
                {t("profile.usePicture", { provider: providerName(provider) })}
              </PostButton>
            ))}
            {user.image && (
              <PostButton action={lanyardPath("/profile/picture")} ask={ask}>
                {t("profile.noPicture")}
              </PostButton>
            )}
          </div>
        </details>
      )}
      <Form action={lanyardPath("/profile/name")}>
        <div className="ly:grid ly:gap-4 ly:sm:grid-cols-3">
          <Field
            maxLength={MAX_NAME_LENGTH}
            label={t("welcome.name")}
            name="name"
            defaultValue={names.name ?? ""}
            autoComplete="name"
            required
          />
          <Field
            maxLength={MAX_NAME_LENGTH}
            label={t("welcome.givenName")}
            name="givenName"
            defaultValue={names.givenName ?? ""}
            autoComplete="given-name"
          />
          <Field
            maxLength={MAX_NAME_LENGTH}
            label={t("welcome.familyName")}
            name="familyName"
            defaultValue={names.familyName ?? ""}
            autoComplete="family-name"
          />
        </div>
        <Button>{t("profile.save")}</Button>
      </Form>
    </Card>
  );
}
