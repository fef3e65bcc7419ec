import { redirect } from "next/navigation";
import { toDataURL } from "qrcode";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { givenReturnTo } from "@/lib/http/urls";
import { describeSecondFactor, offeredKey } from "@/lib/sign-in/second-factor/authenticator-app";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { CopyButton } from "@/lib/ui/copy-button";
import { CodeField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("authenticator.setUp");

export default async function AuthenticatorPage(props: PageProps) {
  const t = await getT();
  const { user } = await requireSignedIn({ recent: true });
  const query = await readQuery(props);
  const returnTo = givenReturnTo(query.returnTo);
  if (await describeSecondFactor(user.id)) redirect(returnTo ?? lanyardPath("/security#second-factor"));
  const key = offeredKey(user, await pageVisit());

  return (
    <NarrowPage
      framed
      title={t("authenticator.setUp")}
      intro={t("authenticator.scan")}
      footer={<Anchor href={lanyardPath("/security")}>{t("authenticator.back")}</Anchor>}
    >
      <Outcome query={query} />
      <div className="ly:flex ly:flex-col ly:items-center ly:gap-3 ly:text-center ly:text-sm">
        {/* biome-ignore lint/performance/noImgElement: a data URL has nothing to optimise. */}
        <img
          src={await toDataURL(key.url, { scale: 8 })}
          alt={t("authenticator.qrCode")}
          className="ly:size-52 ly:rounded-xl"
        />
        <Anchor href={key.url}>{t("authenticator.open")}</Anchor>
        <p className="ly:text-muted-foreground">{t("authenticator.typeKey")}</p>
        <code className="ly:max-w-[21ch] ly:select-all">{key.base32.replace(/.{4}(?!$)/g, "$& ")}</code>
        <CopyButton text={key.base32} small />
      </div>
      <Form action={lanyardPath("/security/authenticator/turn-on")} fields={{ returnTo }}>
        <CodeField label={t("authenticator.code")} autoFocus={false} />
        <Button wide>{t("authenticator.turnOn")}</Button>
      </Form>
    </NarrowPage>
  );
}
