import { removeDomain } from "@/lib/features/organizations/sso/domains";
import { domainForm, ssoForm } from "@/lib/features/organizations/sso/forms";

export const POST = ssoForm("domain_removed", domainForm, (organizationId, { domain }, by) =>
  removeDomain(organizationId, domain, by),
);
