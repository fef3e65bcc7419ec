import { config } from "@/lib/platform/config/config";
import type { NavigationLink } from "@/lib/platform/config/pages";
import { activeFeatures } from "@/lib/platform/features";
import { getT } from "./texts";

export type ShownLink = { href: string; label: string };

/** The links that this visitor sees in one section, with Lanyard's `own`. The owner's come first in the header. */
export async function findLinks(
  section: NonNullable<NavigationLink["section"]>,
  user: { roles: string[] } | undefined,
  own: NavigationLink[] = [],
): Promise<ShownLink[]> {
  const t = await getT();
  const inSection = (links: NavigationLink[] = []) => links.filter((link) => (link.section ?? "header") === section);
  const ofFeatures = (await activeFeatures()).flatMap((feature) => inSection(feature.navigation));
  const ofOwner = inSection(config().navigation);
  const forVisitor = (section === "header" ? [...ofOwner, ...own, ...ofFeatures] : [...own, ...ofFeatures, ...ofOwner])
    .filter(
      ({ show = section === "signIn" ? "always" : "signedIn" }) =>
        show === "always" || show === (user ? "signedIn" : "signedOut"),
    )
    .filter(({ role }) => !role || user?.roles.includes(role));
  const isShown = await Promise.all(forVisitor.map((link) => link.when?.() ?? true));
  return forVisitor
    .filter((_, index) => isShown[index])
    .map(({ href, label }) => ({ href, label: typeof label === "string" ? label : label(t) }));
}
