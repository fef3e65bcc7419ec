import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import type { Client } from "./client-metadata";
import { isDocumentUrl, readDocument } from "./metadata-document";
import { acceptedKinds } from "./options";
import { isClientId, unpackClient } from "./packed-client";

/** A client of any accepted kind, whether it is stored or not. It throws if a metadata document is refused. */
export async function findClient(id: string, visit: Visit): Promise<Client | null> {
  if (!isClientId(id)) return null;
  const kinds = acceptedKinds();
  const stored = (await db().oAuthClient.findUnique({ where: { id, kind: { in: kinds } } })) as Client | null;
  if (kinds.includes("document") && isDocumentUrl(id)) return readDocument(id, stored, visit);
  return stored ?? (kinds.includes("registered") ? unpackClient(id) : null);
}
