import { useT } from "#texts";
import type { Locale } from "@/lib/texts";
import { Form } from "./form";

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
      action="/sign-in/language"
      fields={{ returnTo }}
      aria-label={label ?? t("fields.language")}
      className="flex flex-wrap"
    >
      {locales.map((locale) => (
        <button
          key={locale}
          type="submit"
          name="locale"
          value={locale}
          lang={locale}
          aria-current={locale === t.locale || undefined}
          className="cursor-pointer rounded-lg px-2.5 py-2 text-sm text-muted-foreground hover:text-foreground aria-[current]:bg-muted aria-[current]:text-foreground"
        >
          {languageName(locale)}
        </button>
      ))}
    </Form>
  );
}
