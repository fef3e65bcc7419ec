import { isFeatureOn } from "@/lib/platform/features";
import type { Translator } from "@/lib/texts";
import { listOffers } from "./grants/offers";
import type { Membership } from "./membership";
import { organizationOptions, type Permission } from "./options";

type Tab = { path: string; label: string; permission?: Permission };

/** The tabs that this member sees. Add yours to the option `tabs`. */
export function listTabs(member: Membership, t: Translator): Tab[] {
  const tabs: Tab[] = [
    { path: "", label: t("organizations.overview") },
    ...organizationOptions().tabs,
    { path: "/members", label: t("organizations.members"), permission: "members:read" },
    ...(isFeatureOn("apiKeys")
      ? [{ path: "/api-keys", label: t("apiKeys.title"), permission: "keys:manage" as const }]
      : []),
    ...(listOffers().length > 0
      ? [{ path: "/grants", label: t("sharedGrants.tab"), permission: "grants:manage" } as const]
      : []),
    { path: "/sso", label: t("sso.tab"), permission: "sso:manage" },
    { path: "/directory", label: t("directory.tab"), permission: "sso:manage" },
    { path: "/audit", label: t("organizations.audit"), permission: "audit:read" },
  ];
  return tabs.filter(({ permission }) => !permission || member.can(permission));
}
