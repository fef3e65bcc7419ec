import type { JsonObject } from "./types";

/**
 * Declare `roles`, `claims`, `organizationRoles` and `permissions` here, in lanyard.config.ts, so that a typo fails the
 * build. Nothing checks them at run time. See docs/configuration.md.
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented.
export interface Declared {}

/** Any text, until roles are declared. */
export type Role = Declared extends { roles: infer Own extends string } ? Own | "Admin" : string;

/** Any JSON by any name, until claims are declared. A user may lack each of them. */
export type Claims = Declared extends { claims: infer Own } ? Partial<Own> : JsonObject;

export type ClaimName = keyof Claims & string;
