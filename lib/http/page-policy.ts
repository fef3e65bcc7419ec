import type { PolicySources } from "@/lib/platform/config/pages";
import type { PageKind } from "./page-kind";

type Policy = Record<string, string[]>;

/**
 * The Content-Security-Policy for one response. `added` is the owner's `csp`, which Lanyard's own pages ignore.
 * `widget` is the URL of a script whose origin the page may frame and fetch.
 */
export function pagePolicy(kind: PageKind, added: PolicySources = {}, widget?: string): string {
  const isDevelopment = process.env.NODE_ENV === "development";
  const nonce = `'nonce-${btoa(crypto.randomUUID())}'`;
  // It has no form-action, since browsers hold the redirect to a provider to that as well.
  const policy: Policy = {
    "default-src": ["'self'"],
    "script-src": [nonce, "'strict-dynamic'"],
    // The overlay of `next dev` has inline styles.
    "style-src": ["'self'", kind === "lanyard" && !isDevelopment ? nonce : "'unsafe-inline'"],
    // Pictures come from the providers, which may use plain http on loopback.
    "img-src": ["'self'", "data:", "https:", "http://localhost:*", "http://127.0.0.1:*"],
    "object-src": [],
    "base-uri": [],
    "frame-ancestors": [],
  };

  if (widget) {
    const { origin } = new URL(widget);
    addSources(policy, { "frame-src": [origin], "connect-src": [origin] }, kind);
  }
  if (kind === "static") policy["script-src"] = ["'self'", "'unsafe-inline'"];
  // With 'strict-dynamic', a browser ignores the hosts that a policy lists.
  if (kind === "owner" && added["script-src"]?.some(isHost)) policy["script-src"] = [nonce, "'self'"];
  if (kind !== "lanyard") addSources(policy, added, kind);
  if (isDevelopment) policy["script-src"]?.push("'unsafe-eval'");

  return Object.entries(policy)
    .map(([directive, sources]) => `${directive} ${sources.join(" ") || "'none'"}`)
    .join("; ");
}

const isHost = (source: string) => !source.startsWith("'");

/** Each of these turns 'unsafe-inline' off. */
const endsInline = (source: string) => /^'(strict-dynamic|nonce-|sha\d)/.test(source);

function addSources(policy: Policy, added: PolicySources, kind: PageKind): void {
  const fallback = ["'self'", ...(added["default-src"] ?? [])];
  for (const [directive, sources = []] of Object.entries(added)) {
    if (!Array.isArray(sources) || sources.some((source) => !/^[!-~]+$/.test(source) || /[;,]/.test(source))) {
      throw new Error(`csp["${directive}"] in lanyard.config.ts must be a list with one source in each string.`);
    }
    const allowsInline = directive === "style-src" || kind === "static";
    const kept = sources.filter((source) => !(allowsInline && endsInline(source)));
    policy[directive] = [...(policy[directive] ?? fallback), ...kept];
  }
}
