import { db } from "@/lib/platform/db/client";
import { defineFeature } from "@/lib/platform/features";

export const feature = defineFeature({
  name: "example",
  jobs: async () => [(await import("./collect-followers")).collectFollowers],
  cards: { profile: async () => (await import("./github-card")).GitHubCard },
  tools: async () => [(await import("./github-tool")).githubTool],
  exportUser: async (userId) => ({
    dailyFigures: await db().dailyFigure.findMany({ where: { userId }, select: { day: true, value: true } }),
  }),
});
