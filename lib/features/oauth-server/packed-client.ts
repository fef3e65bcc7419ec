// A client id that holds the client's registration. It needs no signature: it is read by the rules of registration,
// which is open to all, and whoever changes it has only made another client.

import { randomUUID } from "node:crypto";
import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { agentMetadata, type Client } from "./client-metadata";

const PREFIX = "packed.";

const packed = z.object({ metadata: agentMetadata, secretHash: z.base64url().length(43).optional() });

type Registration = z.output<typeof packed>;

/** PostgreSQL's index takes about 2,700 bytes. */
export const isClientId = (id: string) => /^[!-~]{1,2000}$/.test(id);

export function packClient({ metadata, secretHash }: Registration): string {
  const { response_types: _, application_type: __, ...given } = metadata;
  return (
    PREFIX + Buffer.from(JSON.stringify({ nonce: randomUUID(), metadata: given, secretHash })).toString("base64url")
  );
}

export function unpackClient(id: string): Client | null {
  if (!id.startsWith(PREFIX)) return null;
  const { data } = packed.safeParse(parseJson(Buffer.from(id.slice(PREFIX.length), "base64url").toString()));
  return data ? registeredClient(id, data) : null;
}

export function registeredClient(id: string, registration: Registration): Client {
  const { client_name: name = "", ...metadata } = registration.metadata;
  return { id, kind: "registered", name, metadata, secretHash: registration.secretHash ?? null, skipConsent: false };
}
