"use client";

import { usePathname, useSelectedLayoutSegment } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { type PageKind, pageKind } from "@/lib/http/page-kind";

type Props = { staticPages: string[]; isStatic: boolean; children: ReactNode };

/** The kind of page that the browser loaded in full. It is never set on the server. */
let loadedAs: PageKind | undefined;

/**
 * A browser keeps the Content-Security-Policy of the page that it loaded. So when a client-side navigation leads to a
 * page with another policy, this draws nothing and loads that page in full.
 */
export function PolicyBoundary({ staticPages, isStatic, children }: Props) {
  const path = usePathname();
  const isNotFound = useSelectedLayoutSegment()?.endsWith("_not-found");
  const kind = pageKind(path, staticPages);
  const hasOtherPolicy = loadedAs !== undefined && loadedAs !== kind;
  useEffect(() => {
    loadedAs ??= kind;
    if (loadedAs !== kind) location.reload();
  }, [kind]);

  if (hasOtherPolicy) return null;
  if (!loadedAs && !isNotFound && isStatic !== (kind === "static")) {
    throw new Error(
      isStatic
        ? `${path} is force-static, so add it to staticPages in lanyard.config.ts. Its scripts have no nonce.`
        : `${path} is in staticPages in lanyard.config.ts, so its page needs: export const dynamic = "force-static";`,
    );
  }
  return children;
}
