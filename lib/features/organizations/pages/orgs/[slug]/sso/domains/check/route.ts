import { checkDomain } from "@/lib/features/organizations/sso/domains";
import { domainForm, ssoForm } from "@/lib/features/organizations/sso/forms";

export const POST = ssoForm("domain_verified", domainForm, (organizationId, { domain }, by) =>
  checkDomain(organizationId, domain, by),
);
