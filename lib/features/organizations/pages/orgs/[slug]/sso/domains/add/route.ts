import { addDomain } from "@/lib/features/organizations/sso/domains";
import { domainForm, ssoForm } from "@/lib/features/organizations/sso/forms";

export const POST = ssoForm("domain_added", domainForm, (organizationId, { domain }, by) =>
  addDomain(organizationId, domain, by),
);
