/** For a project's AGENTS.md, which coding agents read. */
export const agentsNote = `## Sign-in

Lanyard does this app's sign-in, sessions, claims and providers' tokens. Before you write code for any of these, read
the manual of the installed version. Its contents are in \`node_modules/lanyard/docs/README.md\`.

- Check access in each page, server action and route, as \`sessions.md\` there shows.
- Choices go in \`lanyard.config.ts\`. Never edit the \`(lanyard)\` folder, which each build writes again.
- \`npx lanyard dev\` runs the app with a database, an inbox and local providers.
`;
