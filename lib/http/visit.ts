import { parse, serialize } from "cookie";
import Negotiator from "negotiator";
import { locales, offeredLocale } from "@/lib/platform/config/locales";
import { settings } from "@/lib/platform/config/settings";
import type { Locale } from "@/lib/texts";
import { clientIp } from "./client-ip";
import { parseTimeZone, TIME_ZONE_COOKIE } from "./time-zone";

/** The browser behind one request. The rules in lib/ take this, and so need nothing from Next.js. */
export class Visit {
  /** The Set-Cookie headers for the response. */
  readonly newCookies: string[] = [];
  private readonly cookies: Record<string, string | undefined>;

  constructor(private readonly headers: Headers) {
    this.cookies = parse(headers.get("cookie") ?? "");
  }

  get ip(): string | null {
    return clientIp(this.headers);
  }

  get userAgent(): string | null {
    return this.headers.get("user-agent")?.slice(0, 300) ?? null;
  }

  /** The language that was chosen in this browser, else the one that it asks for. */
  get locale(): Locale {
    return offeredLocale(this.cookie("language")) ?? acceptedLocale(this.headers.get("accept-language"));
  }

  /** Known once a page's script has reported it. */
  get timeZone(): string | undefined {
    return parseTimeZone(this.cookies[TIME_ZONE_COOKIE]);
  }

  cookie(purpose: string): string | undefined {
    return this.cookies[cookieName(purpose)] || undefined;
  }

  setCookie(purpose: string, value: string, maxAge?: number): void {
    this.cookies[cookieName(purpose)] = value;
    this.newCookies.push(cookieHeader(purpose, value, maxAge));
  }

  clearCookie(purpose: string): void {
    this.setCookie(purpose, "", 0);
  }
}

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

/** For the log, as the cause of a refusal that makes no audit event. */
export function whoTried(userId: string | undefined, { ip }: Visit): string {
  return `The try was for ${userId ? `user ${userId}` : "no known user"}, from ${ip ?? "an unknown IP"}.`;
}

/** The language on offer that best fits an Accept-Language header. */
function acceptedLocale(header: string | null): Locale {
  const accepted = new Negotiator({ headers: { "accept-language": header ?? "" } }).language(locales());
  return offeredLocale(accepted) ?? locales()[0];
}
