import { isSafeNumber, parse } from "lossless-json";
import type { Json, JsonObject } from "@/lib/platform/config/types";

const MAX_DEPTH = 32;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Parses outside JSON into values that can be stored whole. An integer past 2^53 becomes its digits, as text.
 * Undefined if the text is not JSON, or nests more than 32 deep.
 */
export function parseJson(text: string): Json | undefined {
  try {
    return storable(parse(text, null, { parseNumber, onDuplicateKey: ({ newValue }) => newValue }) as Json, 0);
  } catch {
    return undefined;
  }
}

function parseNumber(digits: string): number | string {
  const isExact = /^-?\d+$/.test(digits) ? isSafeNumber(digits) && Number.isSafeInteger(Number(digits)) : true;
  return isExact && Number.isFinite(Number(digits)) ? Number(digits) : digits;
}

/** PostgreSQL refuses a NUL and half of a surrogate pair. */
export function storableText(text: string): string {
  return text.toWellFormed().replaceAll("\0", "\uFFFD");
}

function storable(value: Json, depth: number): Json {
  if (depth > MAX_DEPTH) throw new RangeError("The JSON nests too deeply.");
  if (typeof value === "string") return storableText(value);
  if (Array.isArray(value)) return value.map((item) => storable(item, depth + 1));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [storableText(key), storable(item, depth + 1)]));
}
