import type { JsonObject } from "./types";

/** An owner adds `roles` and `claims` to this, in lanyard.config.ts: see docs/features.md. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented.
export interface Declared {}

/** Any text, until roles are declared. */
export type Role = Declared extends { roles: infer Own extends string } ? Own | "Admin" : string;

/** Any JSON by any name, until claims are declared. A user may lack each of them. */
export type Claims = Declared extends { claims: infer Own } ? Partial<Own> : JsonObject;

export type ClaimName = keyof Claims & string;
