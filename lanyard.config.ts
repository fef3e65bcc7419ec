import type { LanyardConfig } from "lanyard";

const DAY = 24 * 60;

// Your choices that need code. Secrets and URLs are settings: see .env.example.
export const config: LanyardConfig = {
  defaultRole: "Visitor",
  openRegistration: true,
  passwords: true,
  passkeys: true,

  // German and Spanish are machine-translated. See docs/pages.md.
  locales: ["en", "de", "es"],

  // Add termsUrl and privacyUrl to link to them from the welcome and sign-up forms.
  welcome: { skipWhenComplete: false },

  // signUpFields: { company: { type: "text", label: "Company", required: true } },

  session: { idleMinutes: 14 * DAY, maxMinutes: 30 * DAY },

  // Remove this to keep audit events for ever.
  audit: { retentionDays: 365 },

  // providers: [Okta], with Okta imported from "next-auth/providers/okta".
  providers: [],
  presets: [],

  // roles: [{ claim: "urn:local:groups", value: "editors", role: "Editor" }],
  roles: [],

  // serverOnlyClaims: ["urn:local:department"],
  serverOnlyClaims: [],

  // What a user can allow an API key or an app to do. See docs/api.md.
  // scopes: { "notes:read": "Read your notes" },

  // Lanyard's features, and yours from features/index.ts.
  features: {
    apiKeys: false,
    emailCode: false,
    organizations: false,
    oauthServer: false,
    example: true,
  },

  // Your files in app/ that take the place of Lanyard's.
  ownPages: ["/sign-in", "/link-account", "/profile", "/api/auth/[...nextauth]"],

  hooks: {
    // admit: ({ email }) => !email?.endsWith("@blocked.example"),
    // claims: async ({ user, db }) => ({ linked: await db.account.count({ where: { userId: user.id } }) }),
    // reconnectRequired: ({ mailUser }) => mailUser(),
  },
};
