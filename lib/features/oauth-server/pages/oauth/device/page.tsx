import { requireFeature, requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Field } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("oauthServer.device.title");

export default async function DevicePage(props: PageProps) {
  requireFeature("oauthServer");
  await requireSignedIn({ inPerson: true });
  const t = await getT();
  const query = await readQuery(props);
  const title = t("oauthServer.device.title");
  if (query.notice) {
    return (
      <NarrowPage title={title} footer={<Anchor href="/">{t("common.goHome")}</Anchor>}>
        <Outcome query={query} />
      </NarrowPage>
    );
  }

  return (
    <NarrowPage title={title} intro={t("oauthServer.device.intro")}>
      <Outcome query={query} />
      <Form action={lanyardPath("/oauth/device/submit")}>
        <Field
          label={t("fields.code")}
          name="user_code"
          defaultValue={query.user_code?.match(/^[A-Z]{4}-?[A-Z]{4}$/i)?.[0]}
          autoComplete="off"
          autoCapitalize="characters"
          spellCheck={false}
          required
          autoFocus
          className="ly:text-center ly:font-mono ly:text-xl ly:tracking-widest ly:uppercase"
        />
        <Button wide>{t("oauthServer.device.submit")}</Button>
      </Form>
    </NarrowPage>
  );
}
