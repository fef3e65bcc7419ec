import { db } from "@/lib/platform/db/client";

/** The id of the user into whom this one was merged, however many merges ago. Any other id comes back as it is. */
export async function resolveUserId(id: string): Promise<string> {
  return (await db().mergedUserId.findUnique({ where: { id } }))?.userId ?? id;
}
