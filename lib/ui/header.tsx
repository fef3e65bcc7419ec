import { cache } from "react";
import { getSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { locales } from "@/lib/platform/config/locales";
import type { NavigationLink } from "@/lib/platform/config/pages";
import { activeFeatures } from "@/lib/platform/features";
import type { Translator } from "@/lib/texts";
import type { FrameData } from "./frame-context";
import { findLinks } from "./navigation";
import { getT } from "./texts";
import { findVisitor } from "./visitor";

/** Add yours to `navigation` in lanyard.config.ts. */
const ownLinks = (t: Translator): NavigationLink[] => [
  { href: lanyardPath("/profile"), label: t("header.profile") },
  { href: lanyardPath("/link-account"), label: t("header.accounts") },
  { href: lanyardPath("/security"), label: t("header.security") },
  { href: lanyardPath("/admin"), label: t("header.admin"), role: "Admin" },
];

export const findFrameData = cache(async (): Promise<FrameData> => {
  const { user, isStatic } = await findVisitor();
  const t = await getT();
  const links = await findLinks("header", user, ownLinks(t));
  const signedIn = user && (await getSignedIn());
  const switchers = signedIn ? (await activeFeatures()).flatMap(({ switcher }) => switcher?.(signedIn, t) ?? []) : [];
  return {
    user: user && { name: user.name, image: user.image, email: user.email },
    links,
    switchers,
    // A static page is built once, in the first language.
    locales: isStatic ? [] : locales(),
  };
});
