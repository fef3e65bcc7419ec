import { headers } from "next/headers";
import { forbidden, redirect } from "next/navigation";
import { cache } from "react";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { pageVisit, requestedPath } from "@/lib/http/page-visit";
import { absoluteUrl, safeReturnTo } from "@/lib/http/urls";
import { startAtFirstUse } from "@/lib/next/first-use";
import { checkAccess, type Needs } from "@/lib/sessions/access";
import type { SignedIn } from "@/lib/sessions/load";
import { loadSession } from "./read";

/** The session with its id, its age and each claim's source. One statement for a page, however many components ask. */
export const getSignedIn = cache(async (): Promise<SignedIn | null> => {
  const visit = await pageVisit();
  await startAtFirstUse();
  return loadSession(visit);
});

/** `returnTo` is where the visitor comes back to, if not to this page. */
export type PageNeeds = Needs & { returnTo?: string };

/** It reads Lanyard's own record. The owner's callback can end a session, but has no other say in access. */
export async function requireSignedIn(needs: PageNeeds = {}): Promise<SignedIn> {
  const page = needs.returnTo ?? (await currentPath());
  const access = await checkAccess(await getSignedIn(), needs, page, await pageVisit());
  if (access.kind === "forbidden") {
    // Next.js draws a thrown `forbidden()` only with JavaScript, so a browser gets a page of its own, also a 403.
    if ((await headers()).get("accept")?.includes("text/html")) redirect(absoluteUrl(lanyardPath("/forbidden")));
    forbidden();
  }
  // In a route handler, Next.js would send a bare path without the `basePath`.
  if (access.kind === "elsewhere") redirect(absoluteUrl(access.url));
  return access.signedIn;
}

/** The page that is being rendered. It decides only where the visitor comes back to. */
export async function currentPath(): Promise<string> {
  const sent = await headers();
  // Nobody can come back to the route that took a form, but they can to the page that the form was on.
  const page = Number(sent.get("content-length")) > 0 && sent.get("referer");
  return page ? safeReturnTo(page) : requestedPath();
}
