import { defineFeature } from "@/lib/platform/features";
import { bearerToken } from "./bearer-token";
import { listConsents } from "./consents";
import { APPS_PAGE, CLIENTS_PAGE, CONTINUE_ROUTE } from "./paths";

export { options } from "./options";

export const feature = defineFeature({
  name: "oauthServer",
  bearerToken,
  declineUrl: (returnTo) => (returnTo.startsWith(`${CONTINUE_ROUTE}?`) ? `${returnTo}&decline` : undefined),
  cards: { adminUser: async () => (await import("./admin-card")).AdminCard },
  revokeAccess: (tx, userId) => tx.oAuthConsent.deleteMany({ where: { userId } }),
  userMerge: { references: ["OAuthConsent.userId", "OAuthAuthorization.consentId", "OAuthRecord.authorizationId"] },
  jobs: async () => [(await import("./sweep")).sweepOAuth],
  commands: { client: async () => (await import("./command")).client },
  navigation: [
    { section: "security", href: APPS_PAGE, label: (t) => t("oauthServer.apps.title") },
    { section: "admin", href: CLIENTS_PAGE, label: (t) => t("oauthServer.clients.title"), role: "Admin" },
  ],
  exportUser: async (userId) => ({
    apps: (await listConsents(userId)).map(({ client, scopes, createdAt, lastUsedAt }) => ({
      clientId: client.id,
      name: client.name,
      scopes,
      createdAt,
      lastUsedAt,
    })),
  }),
});
