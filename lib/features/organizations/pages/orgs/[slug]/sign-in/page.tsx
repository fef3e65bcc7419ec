import { redirect } from "next/navigation";
import { type PageProps, readQuery, requireFeature, requireSignedIn } from "@/lib/auth";
import { organizationHome, organizationUrl } from "@/lib/features/organizations/membership";
import { heldBy } from "@/lib/features/organizations/session";
import { findUnmetRule, isInReach } from "@/lib/features/organizations/sso/rules";
import { UnmetRulePage } from "@/lib/features/organizations/sso/unmet-rule-page";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { givenReturnTo, withReturnTo } from "@/lib/http/urls";
import { showNotFound } from "@/lib/ui/show-not-found";
import { titled } from "@/lib/ui/texts";

export const generateMetadata = titled("sso.unmet.tab");

/** `requireMember` sends a member here, so this page checks the membership itself. */
export default async function OrganizationSignInPage(props: PageProps & { params: Promise<{ slug: string }> }) {
  requireFeature("organizations");
  const signedIn = await requireSignedIn();
  const { slug } = await props.params;
  const organization = heldBy(signedIn).find((each) => each.slug === slug);
  if (!organization) showNotFound();

  const query = await readQuery(props);
  const returnTo = givenReturnTo(query.returnTo) ?? organizationHome(organization);
  if (!isInReach(signedIn, organization)) redirect(withReturnTo(lanyardPath("/confirm"), returnTo));
  // On the way to the settings of single sign-on, only the second factor can be missing.
  const isForSettings = returnTo === organizationUrl(slug, "/sso");
  const rule =
    (isForSettings && (await findUnmetRule(signedIn, organization, "sso:manage"))) ||
    (await findUnmetRule(signedIn, organization));
  if (!rule) redirect(returnTo);
  return <UnmetRulePage {...{ signedIn, organization, rule, returnTo, query }} />;
}
