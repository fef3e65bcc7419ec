// The features that ship with Lanyard. The engine gets this list as "#features", and loads only those that are on.
export const features = {
  apiKeys: { load: () => import("./api-keys") },
  emailCode: { load: () => import("./email-code") },
  organizations: { load: () => import("./organizations"), providers: { prefix: "sso", name: "SSO" } },
  oauthServer: { load: () => import("./oauth-server") },
};
