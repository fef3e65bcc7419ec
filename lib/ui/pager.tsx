import { useT } from "#texts";
import { ButtonLink } from "@/lib/ui/button";
import "./styles.css";

type Link = { href: string; text: string } | false;

/** The links below a list: back to its start, and onwards. */
export function Pager({ first, next, label }: { first: Link; next: Link; label?: string }) {
  const t = useT();
  if (!first && !next) return null;
  return (
    <nav aria-label={label ?? t("userList.pages")} className="ly:flex ly:flex-wrap ly:gap-3">
      {[first, next].map(
        (link) =>
          link && (
            <ButtonLink key={link.href} href={link.href} variant="secondary" small>
              {link.text}
            </ButtonLink>
          ),
      )}
    </nav>
  );
}
