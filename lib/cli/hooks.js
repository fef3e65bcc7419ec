// Node's module hooks, for register.js.
import { pathToFileURL } from "node:url";

/** @type {Record<string, string>} */
let aliases = {};

/** @type {import("node:module").InitializeHook<Record<string, string>>} */
export function initialize(data) {
  aliases = data;
}

/** @type {import("node:module").ResolveHook} */
export async function resolve(specifier, context, next) {
  const file = Object.hasOwn(aliases, specifier) && aliases[specifier];
  const resolved = await next(file ? pathToFileURL(file).href : specifier, context);
  // Without `"type": "module"` the owner's files would be CommonJS, which cannot import Lanyard while it imports them.
  return /\.tsx?$/.test(resolved.url) ? { ...resolved, format: "module" } : resolved;
}
