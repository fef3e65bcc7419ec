import type { SessionKey } from "@/lib/sessions/feature-keys";
import type { SignedIn } from "@/lib/sessions/load";
import type { Organization } from "./membership";
import type { OrganizationRole } from "./options";
import { isInReach } from "./sso/rules";
import { type Held, selectHeld } from "./standing";

export type SessionOrganization = Organization & { role: OrganizationRole };

declare module "@/lib/sessions/feature-keys" {
  interface FeatureKeys {
    /** The user's organizations in the order of their names, while that feature is on. */
    organizations?: SessionOrganization[];
  }
}

/** Suspended ones too. To decide access, use `checkMember` or `checkCaller`. */
export const heldBy = ({ ofFeatures }: Pick<SignedIn, "ofFeatures">) => (ofFeatures?.organizations ?? []) as Held[];

/** What a session and its pages may list. A limited session sees only the organization that it came from. */
export function shownOrganizations(signedIn: SignedIn): SessionOrganization[] {
  return heldBy(signedIn)
    .filter((each) => each.standing !== "suspended" && isInReach(signedIn, each))
    .map(({ id, slug, name, role }) => ({ id, slug, name, role }));
}

export const sessionKey: SessionKey = {
  name: "organizations",
  sql: () => selectHeld(`m."userId" = u.id`),
  show: shownOrganizations,
};
