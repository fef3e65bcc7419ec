"use client";

import { useEffect } from "react";
import { TIME_ZONE_COOKIE } from "@/lib/http/time-zone";

/** Tells the server the browser's zone, for the pages that follow. */
export function ReportTimeZone() {
  useEffect(() => {
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    const secure = location.protocol === "https:" ? "; Secure" : "";
    // biome-ignore lint/suspicious/noDocumentCookie: older browsers lack the Cookie Store API.
    document.cookie = `${TIME_ZONE_COOKIE}=${encodeURIComponent(timeZone)}; Path=/; SameSite=Lax; Max-Age=2592000${secure}`;
  }, []);
  return null;
}
