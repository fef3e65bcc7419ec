import type { AccessList } from "lanyard/testing";

// `npm test` tries each entry on your build, and fails for a route or action that is on no list.
// See "Access lists" in the manual's development.md.
export const access: AccessList = {
  open: ["GET /"],
  static: [],
  user: [],
  // roles: { Editor: ["GET /drafts"] },
  // webhook: ["POST /api/billing"],
  records: {
    // "/teams/[teamId]": async ({ user, secret }) => {
    //   const team = await db().team.create({ data: { name: secret, ownerId: user.id } });
    //   return { teamId: team.id };
    // },
  },
};
