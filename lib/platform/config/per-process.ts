const values = globalThis as Record<symbol, unknown>;
const keyOf = (name: string) => Symbol.for(`lanyard.${name}`);

/**
 * One value for the whole process. Next.js loads a module once for pages and once for route handlers,
 * so a pool or a cache in a module's own variable would exist twice.
 */
export function perProcess<T>(name: string, create: () => T): T {
  const key = keyOf(name);
  values[key] ??= create();
  return values[key] as T;
}

/** That value, if something has made it already. */
export const findPerProcess = <T>(name: string) => values[keyOf(name)] as T | undefined;
