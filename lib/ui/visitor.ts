import { headers } from "next/headers";
import { cache } from "react";
import { currentPath, getSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noteOutage } from "@/lib/http/outage";
import { pageVisit } from "@/lib/http/page-visit";
import { safeReturnTo } from "@/lib/http/urls";
import { locales, offeredLocale } from "@/lib/platform/config/locales";
import { db } from "@/lib/platform/db/client";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { logFailure } from "@/lib/platform/log/log";
import type { SignedIn } from "@/lib/sessions/load";
import type { Locale } from "@/lib/texts";

type Visitor = {
  user?: SignedIn["user"];
  impersonator?: SignedIn["impersonator"];
  path: string;
  locale: Locale;
  timeZone?: string;
  isStatic: boolean;
  /** The reference under which an outage was logged. */
  outage?: string;
};

/** Who a page is drawn for. It needs no settings on a static page, and does not throw while the database is down. */
export const findVisitor = cache(async (): Promise<Visitor> => {
  // Next.js gives a `force-static` page no headers at all.
  const isStatic = [...(await headers()).keys()].length === 0;
  if (isStatic) return { path: "", locale: locales()[0], isStatic };

  const path = safeReturnTo(await currentPath());
  const { locale, timeZone } = await pageVisit();
  try {
    const signedIn = await getSignedIn();
    // A paused sign-in needs the database too, though it has no session to look up.
    if (!signedIn && path.startsWith(lanyardPath("/sign-in/"))) await db().$queryRaw`SELECT 1`;
    return {
      user: signedIn?.user,
      impersonator: signedIn?.impersonator,
      path,
      locale: offeredLocale(signedIn?.locale) ?? locale,
      timeZone,
      isStatic,
    };
  } catch (cause) {
    if (!isDatabaseDown(cause)) throw cause;
    noteOutage();
    return { path, locale, isStatic, outage: logFailure("error", "service_unavailable", cause) };
  }
});
