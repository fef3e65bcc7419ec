/** Next.js calls this once in each server process, before the first request. */
export async function register() {
  // In this form, the bundler leaves the import out of its build for the Edge runtime.
  if (process.env.NEXT_RUNTIME === "nodejs") await (await import("./next/start-server")).startServer();
}
