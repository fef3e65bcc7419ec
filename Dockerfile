# The app is the last stage. `--target worker` is the worker, and runs any other `lanyard` command, such as `migrate`.
FROM node:22-bookworm-slim AS base
WORKDIR /app
ENV NEXT_TELEMETRY_DISABLED=1

FROM base AS build
COPY package.json package-lock.json .npmrc* ./
COPY vendor vendor
RUN npm pkg delete scripts.prepare && npm ci --no-audit --no-fund
COPY . .
RUN STANDALONE=1 npm run build \
  && mkdir -p public && mv .next/standalone /standalone && mv .next/static /standalone/.next/ && cp -r public /standalone/ \
  && rm -rf .next
# `--omit=dev` would keep each development tool that is another package's optional peer.
RUN npm pkg delete devDependencies && npm prune --ignore-scripts

FROM base AS worker
ENV NODE_ENV=production PATH=/app/node_modules/.bin:$PATH
COPY --from=build --chown=node:node /app .
USER node
CMD ["lanyard", "worker"]

FROM base
ENV NODE_ENV=production HOSTNAME=0.0.0.0
COPY --from=build --chown=node:node /standalone .
USER node
EXPOSE 3000
CMD ["node", "server.js"]
