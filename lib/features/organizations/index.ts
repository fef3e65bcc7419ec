import { lanyardPath } from "@/lib/http/lanyard-path";
import { defineFeature } from "@/lib/platform/features";
import { checkCaller } from "./check-caller";
import { exportUser } from "./export-user";
import { grantColumns, grantStore } from "./grants/store";
import { invitationTargets } from "./invitation-target";
import { userMerge } from "./merge";
import { removalKey } from "./removals";
import { sessionKey } from "./session";
import { isAnyConnectionOn } from "./sso/connection";
import { groupEvents } from "./sso/group-roles";
import { needsSecondFactor } from "./sso/needs-second-factor";
import { clientSecret } from "./sso/openid";
import { needsRoom, providers } from "./sso/provider-source";
import { userDeletion } from "./succession";
import { switcher } from "./switcher";

export { options } from "./options";

export const feature = defineFeature({
  name: "organizations",
  sessionKey,
  checkOrganization: checkCaller,
  switcher,
  invitationTargets,
  userDeletion,
  userMerge,
  providers,
  stages: [needsRoom],
  needsSecondFactor,
  events: groupEvents,
  jobs: async () => (await import("./jobs")).jobs,
  cards: { deleteUser: async () => (await import("./owned-notice")).OwnedNotice },
  exportUser,
  navigation: [
    {
      href: lanyardPath("/sign-in/sso"),
      label: (t) => t("sso.signIn.title"),
      section: "signIn",
      when: isAnyConnectionOn,
    },
    {
      href: lanyardPath("/admin/organizations"),
      label: (t) => t("organizations.title"),
      section: "admin",
      role: "Admin",
    },
  ],
  commands: { org: async () => (await import("./admin/command")).orgCommand() },
  grantStore,
  encryptedColumns: [...grantColumns, clientSecret, removalKey],
  receiveGrant: async (handedOver) => (await import("./grants/connect")).finishConnecting(handedOver),
  receiveSecurityEvent: async (provider, event) =>
    (await import("./grants/security-event")).endRevokedGrants(provider, event),
});
