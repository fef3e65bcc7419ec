import Bowser from "bowser";
import type { ReactNode } from "react";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";
import type { Locale, MailKind, Translator } from "@/lib/texts";

/** What mail-layout.tsx gets. It is in the recipient's language, and all but `body` is plain text. */
export type MailContent = {
  /** `react` for a mail from `sendReactMail`. */
  kind: MailKind | "react";
  locale: Locale;
  /** The product's name. */
  app: string;
  subject: string;
  paragraphs: string[];
  /** The component of a mail from `sendReactMail`. `paragraphs` is then its text. */
  body?: ReactNode;
  /** In a mail with a code, one of the paragraphs is only this. */
  code?: string;
  /** In a security notice: when the change was made, and from which browser. */
  facts: string[];
  /** A page of this app. Opening it changes nothing. */
  link?: { label: string; url: string };
  footer: string;
};

/** When a change was made, and the browser in which the user made it, if they did. */
export type Occasion = { at?: Date; userAgent?: string | null; timeZone?: string };

const securityNotices: MailKind[] = [
  "api_key_created",
  "email_changed",
  "linked",
  "locked_out",
  "passkey_added",
  "passkey_factor_on",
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
  "user_merged",
  "user_merged_away",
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
  user_merged_away: undefined,
  invitation: "invitations",
  invitation_to: "invitations",
  invitation_with_role: "invitations",
  reconnect: "profile",
  reset_asked: "reset",
};

/** The values that a user, or a stranger at a provider, has chosen. They must not add a line that passes for ours. */
const TYPED = ["account", "name"];
const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ");

const siteOf = (t: Translator) => ({ app: t("common.appName"), host: new URL(settings().AUTH_URL).host });

/** What every mail has. */
export function sharedContent(t: Translator, subject: string) {
  const site = siteOf(t);
  return { locale: t.locale, app: site.app, subject: oneLine(subject), footer: t("mailParts.footer", site) };
}

export function mailContent(
  t: Translator,
  kind: MailKind,
  values: Record<string, string>,
  occasion: Occasion = {},
): MailContent {
  const filled: Record<string, string> = { ...siteOf(t), ...values };
  for (const name of TYPED) if (typeof values[name] === "string") filled[name] = oneLine(values[name]);
  const page = links[kind];
  return {
    kind,
    ...sharedContent(t, t(`mail.${kind}.subject`, filled)),
    paragraphs: t(`mail.${kind}.text`, filled).split("\n\n"),
    code: values.code,
    facts: securityNotices.includes(kind) ? factsOf(t, occasion) : [],
    link: page && { label: t(`mailParts.links.${page}`), url: absoluteUrl(pages()[page]) },
  };
}

function factsOf(t: Translator, { at = new Date(), userAgent, timeZone = "UTC" }: Occasion): string[] {
  const time = at.toLocaleString(t.locale, {
    year: "numeric",
    month: "long",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZoneName: "short",
    timeZone,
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
