import { lanyardPath } from "@/lib/http/lanyard-path";
import { defineFeature } from "@/lib/platform/features";
import { bearerToken } from "./bearer-token";
import { listKeys } from "./list";

export { options } from "./options";

export const feature = defineFeature({
  name: "apiKeys",
  bearerToken,
  revokeAccess: (tx, userId) => tx.apiKey.deleteMany({ where: { userId } }),
  userMerge: { references: ["ApiKey.userId", "ApiKey.organizationId.userId"] },
  navigation: [{ section: "security", href: lanyardPath("/security/api-keys"), label: (t) => t("apiKeys.title") }],
  cards: { adminUser: async () => (await import("./admin-card")).AdminCard },
  exportUser: async (userId) => ({ apiKeys: await listKeys({ userId }) }),
});
