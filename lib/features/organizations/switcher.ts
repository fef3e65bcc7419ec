import { lanyardPath } from "@/lib/http/lanyard-path";
import { withReturnTo } from "@/lib/http/urls";
import type { Switcher } from "@/lib/platform/config/pages";
import type { SignedIn } from "@/lib/sessions/load";
import type { Translator } from "@/lib/texts";
import { organizationHome, organizationUrl } from "./membership";
import { shownOrganizations } from "./session";

/** A limited session hides the user's other organizations until they confirm that it is them. */
export const seeOthersUrl = () => withReturnTo(lanyardPath("/confirm"), lanyardPath("/orgs"));

/** Its choices are links, since the URL alone says which organization a tab is in. */
export function switcher(signedIn: SignedIn, t: Translator): Switcher {
  return {
    label: t("organizations.title"),
    choices: shownOrganizations(signedIn).map((each) => ({
      href: organizationHome(each),
      alsoAt: organizationUrl(each.slug),
      label: each.name,
    })),
    more: [
      ...(signedIn.limited ? [{ href: seeOthersUrl(), label: t("organizations.seeOthers") }] : []),
      { href: lanyardPath("/orgs"), label: t("organizations.all") },
      { href: lanyardPath("/orgs/new"), label: t("organizations.new") },
      { href: lanyardPath("/invitations"), label: t("invitations.title") },
    ],
  };
}
