import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Locale } from "@/lib/texts";
import { Form } from "./form";
import "./styles.css";

/** In that language itself, so that its speakers find it on a page that they cannot read. */
function languageName(locale: Locale): string {
  const name = new Intl.DisplayNames(locale, { type: "language" }).of(locale) ?? locale;
  return name.replace(/^./u, (first) => first.toLocaleUpperCase(locale));
}

/** A button for each of `locales`, if there are several. The visitor comes back to `returnTo`. A page's second one needs a `label`. */
export function LanguageForm({ locales, returnTo, label }: { locales: Locale[]; returnTo: string; label?: string }) {
  const t = useT();
  if (locales.length < 2) return null;
  return (
    <Form
      action={lanyardPath("/sign-in/language")}
      fields={{ returnTo }}
      aria-label={label ?? t("fields.language")}
      className="ly:flex ly:flex-wrap"
    >
      {locales.map((locale) => (
        <button
          key={locale}
          type="submit"
          name="locale"
          value={locale}
          lang={locale}
          aria-current={locale === t.locale || undefined}
          className="ly:cursor-pointer ly:rounded-lg ly:px-2.5 ly:py-2 ly:text-sm ly:text-muted-foreground ly:hover:text-foreground ly:aria-[current]:bg-muted ly:aria-[current]:text-foreground"
        >
          {languageName(locale)}
        </button>
      ))}
    </Form>
  );
}
