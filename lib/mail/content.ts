import Bowser from "bowser";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";
import type { Locale, MailKind, Translator } from "@/lib/texts";

/** What mail-layout.tsx gets. All of it is plain text, in the recipient's language. */
export type MailContent = {
  kind: MailKind;
  locale: Locale;
  /** The product's name. */
  app: string;
  subject: string;
  paragraphs: string[];
  /** In a mail with a code, one of the paragraphs is only this. */
  code?: string;
  /** In a security notice: when the change was made, and from which browser. */
  facts: string[];
  /** A page of this app. Opening it changes nothing. */
  link?: { label: string; url: string };
  footer: string;
};

/** When a change was made, and the browser in which the user made it, if they did. */
export type Occasion = { at?: Date; userAgent?: string | null };

const securityNotices: MailKind[] = [
  "api_key_created",
  "email_changed",
  "linked",
  "locked_out",
  "passkey_added",
  "passkey_removed",
  "password_added",
  "password_changed",
  "password_removed",
  "recovery_code_used",
  "recovery_codes_renewed",
  "second_factor_off",
  "second_factor_on",
  "unlinked",
  "user_deleted",
];

const pages = () => ({
  invitations: lanyardPath("/invitations"),
  profile: lanyardPath("/profile"),
  reset: lanyardPath("/forgot-password"),
  security: lanyardPath("/security"),
});

/** A link comes from here, and never from a value. A mail with a code has none. */
const links: Partial<Record<MailKind, keyof ReturnType<typeof pages>>> = {
  ...Object.fromEntries(securityNotices.map((kind) => [kind, "security"])),
  user_deleted: undefined,
  invitation: "invitations",
  invitation_to: "invitations",
  invitation_with_role: "invitations",
  reconnect: "profile",
  reset_asked: "reset",
};

/** The values that a user, or a stranger at a provider, has chosen. They must not add a line that passes for ours. */
const TYPED = ["account", "name"];
const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ");

export function mailContent(
  t: Translator,
  kind: MailKind,
  values: Record<string, string>,
  occasion: Occasion = {},
): MailContent {
  const site = { app: t("common.appName"), host: new URL(settings().AUTH_URL).host };
  const filled: Record<string, string> = { ...site, ...values };
  for (const name of TYPED) if (typeof values[name] === "string") filled[name] = oneLine(values[name]);
  const page = links[kind];
  return {
    kind,
    locale: t.locale,
    app: site.app,
    subject: oneLine(t(`mail.${kind}.subject`, filled)),
    paragraphs: t(`mail.${kind}.text`, filled).split("\n\n"),
    code: values.code,
    facts: securityNotices.includes(kind) ? factsOf(t, occasion) : [],
    link: page && { label: t(`mailParts.links.${page}`), url: absoluteUrl(pages()[page]) },
    footer: t("mailParts.footer", site),
  };
}

function factsOf(t: Translator, { at = new Date(), userAgent }: Occasion): string[] {
  const time = at.toLocaleString(t.locale, {
    dateStyle: "long",
    timeStyle: "short",
    hourCycle: "h23",
    timeZone: "UTC",
  });
  const when = t("mailParts.when", { time });
  return userAgent === undefined ? [when] : [when, browserFact(t, userAgent)];
}

function browserFact(t: Translator, userAgent: string | null): string {
  const { browser: { name = "" } = {}, os } = userAgent ? Bowser.parse(userAgent) : {};
  // Of a browser that it does not know, Bowser repeats what the header says, and anyone can write that.
  if (!Object.values(Bowser.BROWSER_MAP).includes(name)) return t("mailParts.unknownBrowser");
  return os?.name
    ? t("mailParts.browserOn", { browser: name, system: os.name })
    : t("mailParts.browser", { browser: name });
}
