/** The settings under which the stored databases were written. The secrets guard nothing. */
export const releasedSettings = {
  AUTH_URL: "https://app.example",
  AUTH_SECRET: "the-secret-of-the-released-database-0123456789",
  AUTH_TOKEN_KEYS: "the-token-key-of-the-released-database-0123456789",
  AUTH_PRIVATE_ORIGINS: "https://id.acme.example",
};

/** What the last release had in lanyard.config.ts beside its defaults. */
export const releasedConfig = {
  features: { apiKeys: true, organizations: true, oauthServer: true },
  scopes: { "notes:read": "Read your notes" },
};
