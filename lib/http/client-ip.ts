import { isIP } from "node:net";
import { ownMode } from "@/lib/platform/config/env-file";
import { settings } from "@/lib/platform/config/settings";

/** Read only from the header that the owner's proxy sets, since a client can send any other. */
export function clientIp(headers: Headers): string | null {
  const { CLIENT_IP_HEADER, environment } = settings();
  const name = CLIENT_IP_HEADER ?? (environment.VERCEL ? "x-vercel-forwarded-for" : undefined);
  // A proxy appends to the list, so only the last entry is its own word.
  const ip = name && headers.get(name)?.split(",").at(-1)?.trim();
  return ip && isIP(ip) ? ip : null;
}

/** For the start and for `lanyard doctor`. */
export function clientIpWarning(): string | undefined {
  const { CLIENT_IP_HEADER, environment } = settings();
  if (CLIENT_IP_HEADER || environment.VERCEL || ownMode() === "development") return undefined;
  return "CLIENT_IP_HEADER is not set, so the limits by IP address are off. Set it to the header in which your proxy gives the visitor's IP address, such as x-real-ip.";
}
