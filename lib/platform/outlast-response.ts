// "#outlast" in a Next.js server.
import { after } from "next/server";

/** Keeps a serverless function, or a server that is stopping, alive until `work` is done. */
export function outlastResponse(work: Promise<void>): void {
  try {
    after(work);
  } catch {
    // Outside a request there is no response to outlast.
  }
}
