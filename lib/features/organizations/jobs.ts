import { defineJob } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { syncRaisedRoles } from "./sso/group-roles";
import { promoteMissingOwners } from "./succession";

/** For users who were deleted while the feature was off or not by `deleteUser`, and for heirs who were suspended. */
export const findOwners = defineJob({
  name: "find-organization-owners",
  cron: "17 * * * *",
  run: ({ signal }) => promoteMissingOwners(signal),
});

/** Nothing happens at the moment when a claim goes stale, so this looks. It also ends what a stopped process left. */
export const dropStaleRoles = defineJob({
  name: "drop-stale-group-roles",
  cron: "20 * * * *",
  async run({ signal }) {
    for (const { organizationId } of await db().scimUser.groupBy({
      by: ["organizationId"],
      where: { isBehind: true },
    })) {
      await (await import("./directory/follow")).catchUp(organizationId, signal);
    }
    await syncRaisedRoles(signal);
  },
});

export const checkSamlCertificates = defineJob({
  name: "check-saml-certificates",
  cron: "40 3 * * *",
  run: async ({ signal }) => (await import("./saml/certificates")).checkCertificates(signal),
});

export const jobs = [findOwners, dropStaleRoles, checkSamlCertificates];
