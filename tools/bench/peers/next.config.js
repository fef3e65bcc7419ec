// What affects speed is as in Lanyard's next.config.ts. Each peer's own file is TypeScript, as in a new Next.js app.
export default {
  agentRules: false,
  poweredByHeader: false,
  experimental: { preloadEntriesOnStart: false },
  // With the project's root, the peers would be built with Lanyard's proxy.ts and instrumentation.ts.
  turbopack: { root: import.meta.dirname },
};
