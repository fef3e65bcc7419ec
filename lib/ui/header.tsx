import { getSignedIn } from "@/lib/auth";
import type { NavigationLink } from "@/lib/platform/config/pages";
import { activeFeatures } from "@/lib/platform/features";
import type { Translator } from "@/lib/texts";
import type { MenuUser } from "./avatar-menu";
import { HeaderBar, type HeaderData } from "./header-bar";
import { findLinks } from "./navigation";
import { getT } from "./texts";

type User = MenuUser & { roles: string[] };

/** Add yours to `navigation` in lanyard.config.ts. */
const ownLinks = (t: Translator): NavigationLink[] => [
  { href: "/profile", label: t("header.profile") },
  { href: "/link-account", label: t("header.accounts") },
  { href: "/security", label: t("header.security") },
  { href: "/admin", label: t("header.admin"), role: "Admin" },
];

export async function describeHeader(user?: User): Promise<HeaderData> {
  const t = await getT();
  const links = await findLinks("header", user, ownLinks(t));
  const signedIn = user && (await getSignedIn());
  const switchers = signedIn ? (await activeFeatures()).flatMap(({ switcher }) => switcher?.(signedIn, t) ?? []) : [];
  return { user: user && { name: user.name, image: user.image, email: user.email }, links, switchers };
}

export async function Header({ user, path }: { user?: User; path: string }) {
  return <HeaderBar {...(await describeHeader(user))} path={path} />;
}
