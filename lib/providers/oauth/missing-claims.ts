import { perProcess } from "@/lib/platform/config/per-process";
import { log } from "@/lib/platform/log/log";
import { claimName, type ProviderClaim } from "./claim-rules";
import type { Provider } from "./descriptor";

/** A wrong path in CLAIMS fails silently, so each process says once that a claim has not come, unless it has seen it. */
export function logMissingClaims({ id, configuredClaims }: Provider, claims: ProviderClaim[]): void {
  const settled = perProcess("settled-claims", () => new Set<string>());
  for (const { name, path } of configuredClaims) {
    const claim = claimName(id, name);
    const hasArrived = claims.some((each) => each.name === claim || each.name === `${claim}_omitted`);
    if (!hasArrived && !settled.has(claim)) {
      const hint = path.startsWith("$") ? "" : ` If it is in the access token, write ${name}=$access_token.${path}`;
      log.warn({ provider: id, claim, path }, `A claim in AUTH_${id.toUpperCase()}_CLAIMS did not arrive.${hint}`);
    }
    settled.add(claim);
  }
}
