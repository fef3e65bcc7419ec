import { randomUUID } from "node:crypto";
import type { OrganizationRole } from "@/lib/features/organizations/options";
import { cookieName, Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import type { Claims, Role } from "@/lib/platform/config/declared";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import type { Claim } from "@/lib/sessions/claims/claims";
import { issueSession } from "@/lib/sessions/issue";
import { testSettings } from "./settings";

export type MadeUpUser = {
  name?: string;
  email?: string;
  roles?: Role[];
  claims?: Claims;
  /** An organization is made if none has that slug. The role is `member` unless it is given. */
  organizations?: { slug: string; name?: string; role?: OrganizationRole }[];
};

/**
 * Writes a user and a session straight to the tests' database, and returns the session's cookie. The app has no door
 * for this, so there is none to leave open in production.
 */
export async function makeUpSession(wanted: MadeUpUser = {}) {
  const { name = "Mira Holt", email, roles = [], claims = {}, organizations = [] } = wanted;
  if (process.env.NODE_ENV === "production" || settings().AUTH_SECRET[0] !== testSettings.AUTH_SECRET) {
    throw new Error("Users can be made up only under the tests' own settings.");
  }
  const address = email?.toLowerCase() ?? `${randomUUID()}@example.com`;
  const user = await db().user.create({
    data: { name, email: address, emailVerified: new Date(), roles: [config().defaultRole, ...roles] },
  });
  for (const { slug, name = slug, role = "member" } of organizations) {
    await db().organization.createMany({ data: { slug, name }, skipDuplicates: true });
    await db().member.create({
      data: { role, user: { connect: { id: user.id } }, organization: { connect: { slug } } },
    });
  }
  const visit = new Visit(new Headers());
  const own = Object.entries(claims).map(([name, value]): Claim => {
    const provider = /^urn:([^:]+):/.exec(name)?.[1] ?? null;
    return { name, value, provider, mode: "session", updatedAt: new Date().toISOString() };
  });
  await issueSession(visit, { userId: user.id, provider: "password", persistent: false, claims: own });
  return { user, cookie: { name: cookieName("session"), value: String(visit.cookie("session")) } };
}
