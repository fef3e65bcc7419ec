import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Switcher } from "@/lib/platform/config/pages";
import type { SignedIn } from "@/lib/sessions/load";
import type { Translator } from "@/lib/texts";
import { organizationUrl } from "./membership";
import { shownOrganizations } from "./session";

/** Its choices are links, since the URL alone says which organization a tab is in. */
export function switcher(signedIn: SignedIn, t: Translator): Switcher {
  return {
    label: t("organizations.title"),
    choices: shownOrganizations(signedIn).map(({ slug, name }) => ({ href: organizationUrl(slug), label: name })),
    more: [
      { href: lanyardPath("/orgs"), label: t("organizations.all") },
      { href: lanyardPath("/orgs/new"), label: t("organizations.new") },
      { href: lanyardPath("/invitations"), label: t("invitations.title") },
    ],
  };
}
