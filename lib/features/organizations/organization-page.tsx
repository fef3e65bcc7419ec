import type { ReactNode } from "react";
import { Page } from "@/lib/ui/page";
import { Tabs } from "@/lib/ui/section-tabs";
import { getT } from "@/lib/ui/texts";
import { type Membership, organizationUrl } from "./membership";
import { listTabs } from "./tabs";

type Props = { member: Membership; tab: string; children: ReactNode };

/** The frame of a page below /orgs/<slug>. `tab` is the rest of that page's path, such as "/members". */
export async function OrganizationPage({ member, tab, children }: Props) {
  const t = await getT();
  const { slug, name } = member.organization;
  const links = listTabs(member, t).map(({ path, label }) => ({ href: organizationUrl(slug, path), label }));
  const tabs = <Tabs label={t("organizations.sections")} links={links} current={organizationUrl(slug, tab)} />;
  return (
    <Page title={name} tabs={tabs} organization={member.organization}>
      {children}
    </Page>
  );
}
