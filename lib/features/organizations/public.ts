// What another feature may use, beside organization-page.tsx and upgrade-notice.tsx for its pages and access.ts for its tests.
export { auditOrganization } from "./audit";
export { type By, lockAs } from "./change";
export { type Organization, organizationUrl } from "./membership";
export { checkOffered } from "./plans";
