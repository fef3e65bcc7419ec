// lanyard/next
import { relative, sep } from "node:path";
import type { NextConfig } from "next";
import { readChoices } from "./choices";
import { refuseOldModels } from "./models";
import { ownerAliases } from "./project";
import { writeRoutes } from "./write-routes";

export { strictSite } from "./strict-site";

type Context = { defaultConfig: NextConfig };
type ConfigFunction = (phase: string, context: Context) => NextConfig | Promise<NextConfig>;

// Loaded once for the process, where a bundled copy would be loaded for pages and again for route handlers.
const EXTERNAL = ["pg-boss", "nodemailer", "undici", "rate-limiter-flexible", "@react-email/render", "oidc-provider"];

/** Gives an app Lanyard's pages and routes. It returns a function, so put it outside any other wrapper. */
export function withLanyard(given: NextConfig | ConfigFunction = {}): ConfigFunction {
  return async (phase, context) => {
    const own = typeof given === "function" ? await given(phase, context) : given;
    const root = process.cwd();
    // A server runs what was built, and its disk may be read-only.
    if (phase !== "phase-production-server") {
      refuseOldModels(root);
      writeRoutes(root, await readChoices(root));
    }
    return {
      ...own,
      ...aliased(own, root),
      experimental: { ...own.experimental, authInterrupts: true },
      serverExternalPackages: [...(own.serverExternalPackages ?? []), ...EXTERNAL],
      logging: withoutCallbacks(own.logging),
    };
  };
}

function aliased(own: NextConfig, root: string): NextConfig {
  const aliases = ownerAliases(root);
  const fromRoot = Object.entries(aliases).map(([name, file]) => [
    name,
    `./${relative(root, file).replaceAll(sep, "/")}`,
  ]);
  return {
    turbopack: { ...own.turbopack, resolveAlias: { ...own.turbopack?.resolveAlias, ...Object.fromEntries(fromRoot) } },
    webpack(config, context) {
      Object.assign(config.resolve.alias, aliases);
      return own.webpack?.(config, context) ?? config;
    },
  };
}

/** In development Next.js would print each callback's URL, with its authorization code. */
function withoutCallbacks(logging: NextConfig["logging"]): NextConfig["logging"] {
  if (logging === false || logging?.incomingRequests === false) return logging;
  const ignored = typeof logging?.incomingRequests === "object" ? logging.incomingRequests.ignore : [];
  return { ...logging, incomingRequests: { ignore: [...(ignored ?? []), /\/api\/auth\/callback\//] } };
}
