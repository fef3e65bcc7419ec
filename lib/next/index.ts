// lanyard/next
import { existsSync, utimesSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { NextConfig } from "next";
import { type Choices, readChoices, watchChoices } from "./choices";
import { refuseOldModels } from "./models";
import { missingPeerWarning, refuseMissingPeers } from "./peers";
import { appFolder, nextConfigFile, ownerAliases } from "./project";
import { lib } from "./routes";
import { headersFor, STRICT } from "./strict-site";
import { writeRoutes } from "./write-routes";

export { strictSite } from "./strict-site";

type Context = { defaultConfig: NextConfig };
type ConfigFunction = (phase: string, context: Context) => NextConfig | Promise<NextConfig>;

// Loaded once for the process, where a bundled copy would be loaded for pages and again for route handlers.
const EXTERNAL = ["@next/env", "pg-boss", "nodemailer", "undici", "rate-limiter-flexible", "oidc-provider"];

/** Gives an app Lanyard's pages and routes. It returns a function, so put it outside any other wrapper. */
export function withLanyard(given: NextConfig | ConfigFunction = {}): ConfigFunction {
  return async (phase, context) => {
    const own = typeof given === "function" ? await given(phase, context) : given;
    const root = process.cwd();
    // A server runs what was built, and its disk may be read-only.
    const isBuilt = phase === "phase-production-server";
    if (own.output === "export") throw new Error('Lanyard needs a server, so it cannot work with output: "export".');
    if (!isBuilt) refuseOldModels(root);
    const choices = !isBuilt && (await readChoices(root));
    if (choices && phase === "phase-development-server") restartOnChange(own, root, choices);
    return {
      ...own,
      ...(choices && served(own, root, choices)),
      ...aliased(own, root),
      experimental: { ...own.experimental, authInterrupts: true },
      serverExternalPackages: [...(own.serverExternalPackages ?? []), ...EXTERNAL],
      logging: withoutCallbacks(own.logging),
    };
  };
}

function served(own: NextConfig, root: string, choices: Choices): NextConfig {
  refuseMissingPeers(choices);
  const routes = writeRoutes(root, choices, own);
  const pages = routes.filter(({ isPage }) => isPage).map(({ path }) => path);
  const icon = ["icon.svg", "icon.png"].find((name) => existsSync(join(appFolder(root), name)));
  return {
    env: {
      ...own.env,
      LANYARD_PATH_PREFIX: choices.pathPrefix,
      LANYARD_BASE_PATH: own.basePath ?? "",
      LANYARD_PAGES: pages.join(" "),
      LANYARD_STRICT: STRICT in own ? "1" : "",
      LANYARD_ICON: icon ? `/${icon}` : "",
    },
    // Of two rules for one header, the later wins.
    headers: async () => [...((await own.headers?.()) ?? []), ...headersFor(routes.map(({ path }) => path))],
  };
}

/** The choices also decide headers and constants, which `next dev` reads again only when its configuration changes. */
function restartOnChange(own: NextConfig, root: string, choices: Choices): void {
  watchChoices(root, choices, (changed) => {
    writeRoutes(root, changed, own); // A clash throws here, where it does not end the server.
    utimesSync(nextConfigFile(root), new Date(), new Date());
  });
}

function aliased(own: NextConfig, root: string): NextConfig {
  const aliases = { ...ownerAliases(root), "#path-prefix": join(lib, "next/built-prefix.js") };
  const fromRoot = Object.entries(aliases).map(([name, file]) => [
    name,
    `./${relative(root, file).replaceAll(sep, "/")}`,
  ]);
  return {
    turbopack: { ...own.turbopack, resolveAlias: { ...own.turbopack?.resolveAlias, ...Object.fromEntries(fromRoot) } },
    webpack(config, context) {
      Object.assign(config.resolve.alias, aliases);
      config.ignoreWarnings = [...(config.ignoreWarnings ?? []), missingPeerWarning];
      if (context.nextRuntime === "nodejs") findThreads(config, own);
      return own.webpack?.(config, context) ?? config;
    },
  };
}

/** Passwords are checked in a thread. Under webpack, Next.js seeks its file at a browser's URL, and does not trace it. */
function findThreads(config: { output: { workerPublicPath?: string } }, own: NextConfig): void {
  config.output.workerPublicPath = "./";
  if (own.output === "standalone" || process.env.VERCEL) {
    throw new Error("webpack would leave Lanyard's password check out of this build's files. Build without --webpack.");
  }
}

/** In development Next.js would print each callback's URL, with its authorization code. */
function withoutCallbacks(logging: NextConfig["logging"]): NextConfig["logging"] {
  if (logging === false || logging?.incomingRequests === false) return logging;
  const ignored = typeof logging?.incomingRequests === "object" ? logging.incomingRequests.ignore : [];
  return { ...logging, incomingRequests: { ignore: [...(ignored ?? []), /\/api\/auth\/callback\//] } };
}
