import type { ReactNode } from "react";
import { config } from "@/lib/platform/config/config";
import { UnlessOutage } from "./error-pages";
import { Surroundings } from "./frame";
import { PolicyBoundary } from "./policy-boundary";
import { findVisitor } from "./visitor";

/** Goes around every page of a site whose proxy.ts calls `servePage`. It draws only in an impersonation or an outage. */
export async function Site({ children }: { children: ReactNode }) {
  // This reads the request, which makes every page dynamic unless it is `force-static`. A nonce needs that.
  const { isStatic } = await findVisitor();
  return (
    <PolicyBoundary staticPages={config().staticPages ?? []} isStatic={isStatic}>
      <Surroundings>
        <UnlessOutage>{children}</UnlessOutage>
      </Surroundings>
    </PolicyBoundary>
  );
}
