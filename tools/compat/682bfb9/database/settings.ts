/** The settings under which the database was written. The secrets guard nothing. */
export const releasedSettings = {
  AUTH_URL: "https://app.example",
  AUTH_SECRET: "the-secret-of-the-released-database-0123456789",
  AUTH_TOKEN_KEYS: "the-token-key-of-the-released-database-0123456789",
};
