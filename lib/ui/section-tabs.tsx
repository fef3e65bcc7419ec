import type { NavigationLink } from "@/lib/platform/config/pages";
import type { Translator } from "@/lib/texts";
import { findLinks, type ShownLink } from "./navigation";
import { getT } from "./texts";
import { findVisitor } from "./visitor";

type Section = "security" | "admin";

const ownLinks = (t: Translator): Record<Section, NavigationLink[]> => ({
  security: [{ href: "/security", label: t("security.title") }],
  admin: [
    { href: "/admin", label: t("admin.users"), role: "Admin" },
    { href: "/admin/invitations", label: t("invitations.title"), role: "Admin" },
    { href: "/admin/activity", label: t("admin.activity"), role: "Admin" },
    { href: "/admin/providers", label: t("providerHealth.title"), role: "Admin" },
    { href: "/admin/audit", label: t("admin.audit"), role: "Admin" },
  ],
});

/** Links between the pages of one section, for a page's `actions`. `current` is the `href` of that page. */
export async function SectionTabs({ section, current }: { section: Section; current: string }) {
  const t = await getT();
  const links = await findLinks(section, (await findVisitor()).user, ownLinks(t)[section]);
  return <Tabs label={t(section === "admin" ? "admin.sections" : "security.title")} links={links} current={current} />;
}

export function Tabs({ label, links, current }: { label: string; links: ShownLink[]; current: string }) {
  if (links.length < 2) return null;
  return (
    <nav aria-label={label} className="flex flex-wrap rounded-xl border bg-card p-1 max-sm:w-full">
      {links.map(({ href, label }) => (
        <a
          key={href}
          href={href}
          aria-current={href === current || undefined}
          className="grow rounded-lg px-3 py-1.5 text-center text-sm font-medium text-muted-foreground hover:text-foreground aria-[current]:bg-accent aria-[current]:text-accent-foreground"
        >
          {label}
        </a>
      ))}
    </nav>
  );
}
