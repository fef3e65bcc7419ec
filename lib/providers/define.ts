// lanyard.config.ts loads this file, so it imports nothing but types: most of lib/ imports the config.
import type { Describe, Descriptor } from "@/lib/providers/oauth/descriptor";

export type DefinedProvider = { type: "descriptor"; id: string; describe: Describe };

/**
 * A provider of your own, for `providers` in lanyard.config.ts. In place of the descriptor, a function can read settings
 * of its own: it gets `read(suffix, schema)`, which gives AUTH_<ID>_<suffix>.
 */
export function defineProvider(id: string, descriptor: Descriptor | Describe): DefinedProvider {
  if (!/^[a-z\d_]+$/.test(id)) {
    throw new Error(`The provider id "${id}" must be of lower-case letters, digits and underscores.`);
  }
  return { type: "descriptor", id, describe: typeof descriptor === "function" ? descriptor : () => descriptor };
}

export function isDefinedProvider(provider: unknown): provider is DefinedProvider {
  return (provider as DefinedProvider | undefined)?.type === "descriptor";
}
