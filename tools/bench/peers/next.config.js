// What affects speed is as in the starter's next.config.ts. Each app's own file is TypeScript, as in a new Next.js app.
export default {
  agentRules: false,
  poweredByHeader: false,
  experimental: { preloadEntriesOnStart: false },
  // With the project's root, the apps would be built with the starter's proxy.ts and instrumentation.ts.
  turbopack: { root: import.meta.dirname },
};
