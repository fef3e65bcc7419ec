import { table } from "@/lib/platform/db/table";
import type { SessionKey } from "@/lib/sessions/feature-keys";
import type { SignedIn } from "@/lib/sessions/load";
import type { Organization } from "./membership";
import type { OrganizationRole } from "./options";
import { isInReach, type Ruled } from "./sso/rules";

export type SessionOrganization = Organization & { role: OrganizationRole };

declare module "@/lib/sessions/feature-keys" {
  interface FeatureKeys {
    /** The user's organizations in the order of their names, while that feature is on. */
    organizations?: SessionOrganization[];
  }
}

export const organizationsOf = ({ ofFeatures }: Pick<SignedIn, "ofFeatures">) =>
  (ofFeatures?.organizations ?? []) as (SessionOrganization & Ruled)[];

/** What a session and its pages may list. A limited session sees only the organization that it came from. */
export function shownOrganizations(signedIn: SignedIn): SessionOrganization[] {
  return organizationsOf(signedIn)
    .filter((each) => isInReach(signedIn, each))
    .map(({ id, slug, name, role }) => ({ id, slug, name, role }));
}

export const sessionKey: SessionKey = {
  name: "organizations",
  sql: () => `
    SELECT json_agg(json_build_object(
      'id', o.id, 'slug', o.slug, 'name', o.name, 'role', m.role,
      'requiresProvider', o."requiresProvider", 'requiresSecondFactor', o."requiresSecondFactor",
      'connectionId', (SELECT id FROM ${table("Connection")} WHERE "organizationId" = o.id)
    ) ORDER BY o.name, o.slug)
    FROM ${table("Member")} m JOIN ${table("Organization")} o ON o.id = m."organizationId"
    WHERE m."userId" = u.id`,
  show: shownOrganizations,
};
