import type { Call, Params } from "@/lib/dev/stand-ins/server";

/** The parameters of a request whose body must be JSON. Any other body has none. */
export function jsonParams({ headers, body }: Call): Params {
  return headers["content-type"]?.startsWith("application/json") ? JSON.parse(body) : {};
}
