import { serialize } from "cookie";
import { settings } from "@/lib/platform/config/settings";

const isHttps = () => settings().AUTH_URL.startsWith("https:");

/** Over HTTPS, `__Host-` keeps a subdomain from planting one of our cookies. */
export function cookieName(purpose: string): string {
  const chosen = purpose === "session" ? settings().AUTH_COOKIE_NAME : undefined;
  return chosen ?? `${isHttps() ? "__Host-" : ""}lanyard.${purpose}`;
}

/** Without `maxAge`, in seconds, the cookie ends with the browser. */
export function cookieHeader(purpose: string, value: string, maxAge?: number): string {
  return serialize(cookieName(purpose), value, {
    httpOnly: true,
    sameSite: "lax",
    path: "/",
    secure: isHttps(),
    maxAge,
  });
}
