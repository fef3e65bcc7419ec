import { headers } from "next/headers";
import { forbidden, notFound, redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { pageVisit } from "@/lib/http/page-visit";
import { absoluteUrl } from "@/lib/http/urls";
import type { Needs } from "@/lib/sessions/access";
import { currentPath, requireSignedIn } from "@/lib/sessions/page-guard";
import { showNotFound } from "@/lib/ui/show-not-found";
import { explainAbsence } from "./absence";
import { checkMember, type Member } from "./check-member";
import type { Permission } from "./options";

export async function guardPage(slug: string, permission?: Permission, needs?: Needs): Promise<Member> {
  const signedIn = await requireSignedIn(needs);
  const page = await currentPath();
  const access = await checkMember(signedIn, slug, permission, { page, ip: (await pageVisit()).ip });
  if (access.kind === "allowed") return access.member;
  if (access.kind === "elsewhere") redirect(absoluteUrl(access.url));

  // Next.js draws what is thrown only with JavaScript, so a browser's tab is sent to a page with the same status.
  const isTab = (await headers()).get("sec-fetch-dest") === "document";
  if (access.kind === "not_found") {
    if (!isTab) notFound();
    const next = await explainAbsence(signedIn, slug, page);
    return next ? redirect(absoluteUrl(next)) : showNotFound();
  }
  return isTab ? redirect(absoluteUrl(lanyardPath("/forbidden"))) : forbidden();
}
