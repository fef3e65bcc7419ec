import { servePage } from "lanyard/proxy";
import type { NextRequest } from "next/server";

// This file guards nothing: every page and route checks access itself.
export function proxy(request: NextRequest) {
  return servePage(request);
}

// Only pages need the proxy, and Next.js holds a request's body in memory for it. So it runs when there is no body, or one
// under 60 KB that is not a plain form's, such as a server action's. A matcher cannot name a method, and some versions
// of Safari keep a form's type on the GET after a redirect. next.config.ts lists the opposite cases.
export const config = {
  matcher: [
    {
      source: "/((?!api/|\\.well-known/|_next/|icon\\.svg).*)",
      missing: [
        { type: "header", key: "content-length" },
        { type: "header", key: "transfer-encoding" },
      ],
    },
    {
      source: "/((?!api/|\\.well-known/|_next/|icon\\.svg).*)",
      has: [{ type: "header", key: "content-length", value: "[0-5]?\\d{1,4}" }],
      missing: [{ type: "header", key: "content-type", value: "application/x-www-form-urlencoded.*" }],
    },
  ],
};
