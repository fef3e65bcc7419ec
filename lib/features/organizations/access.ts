import { randomUUID } from "node:crypto";
import { db } from "@/lib/platform/db/client";
import type { AccessList, Seed } from "@/lib/testing/access/kinds";
import { targetOf } from "./audit";
import { directoryAccess } from "./directory/access";
import { ssoAccess } from "./sso/access";

/** An organization that the user owns, with the secret as its name. */
export const seedOrganization = (async ({ user, secret }) => {
  const members = { create: { userId: user.id, role: "owner" } };
  const { slug } = await db().organization.create({ data: { slug: randomUUID(), name: secret, members } });
  return { slug };
}) satisfies Seed;

const newAddress = () => `${randomUUID()}@example.com`;

/** The same with one more member, and an invitation. */
const seedColleague: Seed = async (made) => {
  const { slug } = await seedOrganization(made);
  const { id: organizationId } = await db().organization.findUniqueOrThrow({ where: { slug } });
  const email = newAddress();
  const user = await db().user.create({ data: { email, memberships: { create: { organizationId, role: "member" } } } });
  const offer = { email: newAddress(), role: "member", expiresAt: new Date(Date.now() + 3_600_000) };
  const { id } = await db().invitation.create({ data: { ...offer, target: targetOf({ id: organizationId }) } });
  return { slug, id, email, userId: user.id, role: "admin" };
};

const seedGrant: Seed = async (made) => {
  const { slug } = await seedOrganization(made);
  const account = { provider: "local", issuer: "https://id.example", providerAccountId: "1", label: made.secret };
  const { id } = await db().sharedGrant.create({
    data: { ...account, id: randomUUID(), isBot: true, organization: { connect: { slug } } },
  });
  return { slug, id, provider: "local" };
};

export const access: AccessList = {
  open: ssoAccess.open,
  key: directoryAccess.key,
  user: [
    ...directoryAccess.user,
    ...ssoAccess.user,
    "GET /orgs",
    "GET /orgs/new",
    "POST /orgs/new/submit",
    "GET /orgs/[slug]",
    "POST /orgs/[slug]/rename",
    "POST /orgs/[slug]/leave",
    "GET /orgs/[slug]/members",
    "POST /orgs/[slug]/members/invite",
    "POST /orgs/[slug]/members/withdraw",
    "POST /orgs/[slug]/members/remove",
    "GET /orgs/[slug]/grants",
    "GET /orgs/[slug]/audit",
  ],
  upload: ssoAccess.upload,
  admin: ["GET /admin/organizations", "GET /admin/organizations/[slug]"],
  recent: [
    "POST /orgs/[slug]/grants/connect",
    "POST /orgs/[slug]/grants/disconnect",
    ...ssoAccess.recent,
    ...directoryAccess.recent,
    "POST /orgs/[slug]/hand-over",
    "POST /orgs/[slug]/delete",
    "POST /orgs/[slug]/members/role",
    "POST /orgs/[slug]/members/restore",
  ],
  records: {
    ...ssoAccess.records,
    ...directoryAccess.records,
    "/orgs/[slug]": seedOrganization,
    "/orgs/[slug]/rename": async (made) => ({ ...(await seedOrganization(made)), name: "Another name" }),
    "/orgs/[slug]/grants": seedGrant,
    "/orgs/[slug]/hand-over": seedColleague,
    "/orgs/[slug]/members": seedColleague,
    "/orgs/[slug]/members/invite": async (made) => ({
      ...(await seedColleague(made)),
      email: newAddress(),
      role: "member",
    }),
  },
};
