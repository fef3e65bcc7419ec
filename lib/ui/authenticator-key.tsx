import { toDataURL } from "qrcode";
import { Anchor } from "./anchor";
import { CopyButton } from "./copy-button";
import { getT } from "./texts";
import "./styles.css";

/** A new key for an authenticator app: as a QR code, as a link and to type. */
export async function AuthenticatorKey({ url, base32 }: { url: string; base32: string }) {
  const t = await getT();
  return (
    <div className="ly:flex ly:flex-col ly:items-center ly:gap-3 ly:text-center ly:text-sm">
      {/* biome-ignore lint/performance/noImgElement: a data URL has nothing to optimise. */}
      <img
        src={await toDataURL(url, { scale: 8 })}
        alt={t("authenticator.qrCode")}
        className="ly:size-52 ly:rounded-xl"
      />
      <Anchor href={url}>{t("authenticator.open")}</Anchor>
      <p className="ly:text-muted-foreground">{t("authenticator.typeKey")}</p>
      <code className="ly:max-w-[21ch] ly:select-all">{base32.replace(/.{4}(?!$)/g, "$& ")}</code>
      <CopyButton text={base32} small />
    </div>
  );
}
