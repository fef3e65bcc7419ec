import type { ReactNode } from "react";
import { useT } from "#texts";
import { adminUserPath, lanyardPath } from "@/lib/http/lanyard-path";
import { Page } from "@/lib/ui/page";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { Anchor } from "./anchor";

const sections = {
  users: lanyardPath("/admin"),
  invitations: lanyardPath("/admin/invitations"),
  activity: lanyardPath("/admin/activity"),
  providers: lanyardPath("/admin/providers"),
  audit: lanyardPath("/admin/audit"),
};

type Props = { section: keyof typeof sections; title?: string; children: ReactNode };

/** Not a layout, which could not guard its pages: each one checks the role itself. */
export function AdminPage({ section, title, children }: Props) {
  const t = useT();
  return (
    <Page title={title ?? t("admin.title")} tabs={<SectionTabs section="admin" current={sections[section]} />}>
      {children}
    </Page>
  );
}

export function UserLink({ id, name }: { id: string; name: string | null }) {
  const t = useT();
  return <Anchor href={adminUserPath(id)}>{name ?? t("user.nameless")}</Anchor>;
}
