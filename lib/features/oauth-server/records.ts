import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";

/** Only an access token is stored under its bare hash, which `requireCaller` looks up. So no kind passes for another. */
export function recordHash(model: string, value: string): string {
  return model === "AccessToken" ? hashToken(value) : `${model}:${hashToken(value)}`;
}

export const findRecord = (model: string, value: string) =>
  db().oAuthRecord.findUnique({ where: { hash: recordHash(model, value) } });

export const toSeconds = (date: Date) => Math.floor(date.getTime() / 1000);
