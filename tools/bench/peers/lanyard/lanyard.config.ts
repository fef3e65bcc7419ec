import type { LanyardConfig } from "lanyard";

const on = Boolean(process.env.BENCH_FEATURES);

export const config: LanyardConfig = {
  features: { apiKeys: on, emailCode: on, organizations: on, oauthServer: on },
  events: { signedIn: async () => {} },
};
