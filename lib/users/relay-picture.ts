// A user's provider chooses their picture's URL. Loaded from there, it would learn the IP address of whoever looks.

import { guardedFetch } from "@/lib/http/guarded-fetch";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { defineLimit } from "@/lib/http/limits/limit";
import { db } from "@/lib/platform/db/client";

const byViewer = defineLimit({ name: "pictures", on: "requests", max: 300, minutes: 10 });

/** The `src` of a user's picture on a page that other people open. */
export function relayedPicture({ id, image }: { id: string; image: string | null }): string | null {
  return image && URL.canParse(image) ? lanyardPath(`/users/${encodeURIComponent(id)}/picture`) : image;
}

/** Null if the user has none, or their URL gives no picture. */
export async function relayPicture(userId: string, viewerId: string): Promise<Response | null> {
  const url = (await db().user.findUnique({ where: { id: userId }, select: { image: true } }))?.image;
  if (!url || !(await byViewer.spend(viewerId)).ok) return null;
  const answer = await guardedFetch(url).catch(() => null);
  const type = answer?.headers.get("content-type")?.match(/^image\/[\w+.-]+/)?.[0];
  if (!answer?.ok || !type) return null;
  // An SVG that was opened as a page would be one of this origin. <img> ignores the disposition.
  const headers = {
    "content-type": type,
    "content-disposition": "attachment",
    "cache-control": "private, max-age=300",
  };
  return new Response(answer.body, { headers });
}
