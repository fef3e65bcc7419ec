import { db, defineFeature } from "lanyard";

export const feature = defineFeature({
  name: "example",
  jobs: async () => [(await import("./github")).collectFollowers],
  cards: { profile: async () => (await import("./github-card")).GitHubCard },
  tools: async () => [(await import("./github")).githubTool],
  exportUser: async (userId) => ({
    dailyFigures: await db().dailyFigure.findMany({ where: { userId }, select: { day: true, value: true } }),
  }),
});
