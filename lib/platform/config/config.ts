import { config as chosen } from "#owner/lanyard.config";

const DAY = 24 * 60;

/** lanyard.config.ts with its defaults. It is a function because that file may import Lanyard while it loads. */
export function config() {
  const {
    defaultRole = "Visitor",
    openRegistration = true,
    passwords = true,
    passkeys = true,
    welcome = {},
    session: { idleMinutes = 14 * DAY, maxMinutes = 30 * DAY } = {},
    presets = [],
    roles = [],
    serverOnlyClaims = [],
    hooks = {},
    ...rest
  } = chosen;
  const session = { idleMinutes, maxMinutes };
  return {
    defaultRole,
    openRegistration,
    passwords,
    passkeys,
    welcome,
    session,
    presets,
    roles,
    serverOnlyClaims,
    hooks,
    ...rest, // Last, since Node 20 takes a hundred times as long to add keys after a spread.
  };
}
