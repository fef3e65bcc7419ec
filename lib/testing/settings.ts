import { isSetting } from "@/lib/platform/config/environment";

/** What every test starts from. The secrets guard nothing. */
export const testSettings = {
  LANYARD_ENV_FILES: "off",
  AUTH_URL: "http://localhost:3000",
  AUTH_SECRET: "a-secret-for-tests-only-0123456789abcdef",
  AUTH_TOKEN_KEYS: "a-token-key-for-tests-only-0123456789abcdef",
};

export const isShellSetting = (name: string) => isSetting(name) || /^(OTEL_|(https?|no)_proxy$)/i.test(name);

/** Removes the settings that a developer's shell exports, so that no test reaches a real database or provider. */
export function forgetSettings() {
  for (const name of Object.keys(process.env)) {
    if (isShellSetting(name)) delete process.env[name];
  }
}
