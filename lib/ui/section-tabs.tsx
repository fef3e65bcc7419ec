import { lanyardPath } from "@/lib/http/lanyard-path";
import type { NavigationLink } from "@/lib/platform/config/pages";
import type { Translator } from "@/lib/texts";
import { Anchor } from "./anchor";
import { findLinks, type ShownLink } from "./navigation";
import { getT } from "./texts";
import { findVisitor } from "./visitor";
import "./styles.css";

type Section = "security" | "admin";

const ownLinks = (t: Translator): Record<Section, NavigationLink[]> => ({
  security: [{ href: lanyardPath("/security"), label: t("security.title") }],
  admin: [
    { href: lanyardPath("/admin"), label: t("admin.users"), role: "Admin" },
    { href: lanyardPath("/admin/invitations"), label: t("invitations.title"), role: "Admin" },
    { href: lanyardPath("/admin/activity"), label: t("admin.activity"), role: "Admin" },
    { href: lanyardPath("/admin/providers"), label: t("providerHealth.title"), role: "Admin" },
    { href: lanyardPath("/admin/audit"), label: t("admin.audit"), role: "Admin" },
  ],
});

/** Links between the pages of one section, for a page's `tabs`. `current` is the `href` of that page. */
export async function SectionTabs({ section, current }: { section: Section; current: string }) {
  const t = await getT();
  const links = await findLinks(section, (await findVisitor()).user, ownLinks(t)[section]);
  return <Tabs label={t(section === "admin" ? "admin.sections" : "security.title")} links={links} current={current} />;
}

export function Tabs({ label, links, current }: { label: string; links: ShownLink[]; current: string }) {
  if (links.length < 2) return null;
  return (
    <nav aria-label={label} className="ly:flex ly:flex-wrap ly:rounded-xl ly:border ly:bg-card ly:p-1 ly:max-sm:w-full">
      {links.map(({ href, label }) => (
        <Anchor
          key={href}
          href={href}
          aria-current={href === current || undefined}
          className="ly:grow ly:rounded-lg ly:px-3 ly:py-1.5 ly:text-center ly:text-sm ly:font-medium ly:text-muted-foreground ly:hover:text-foreground ly:aria-[current]:bg-accent ly:aria-[current]:text-accent-foreground"
        >
          {label}
        </Anchor>
      ))}
    </nav>
  );
}
