import { refuse } from "@/lib/http/refusal";
import { activeFeatures } from "@/lib/platform/features";
import type { OrganizationCheck } from "./caller";

/** Asks the feature that keeps organizations. While there is none, nobody is a member of any. */
export const checkOrganization: OrganizationCheck = async (identified, wanted) => {
  const check = (await activeFeatures()).find((feature) => feature.checkOrganization)?.checkOrganization;
  return check ? check(identified, wanted) : refuse("no_such_organization");
};
