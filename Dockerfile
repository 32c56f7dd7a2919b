FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# The `prepare` script needs the source, and no dependency needs a script of its own.
RUN npm ci --ignore-scripts
COPY tools/build.js tools/bundle.js tools/
COPY src src
RUN node tools/build.js && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
# tini reaps the git processes of a worker that had to be killed.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates git tini \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner=node --group=node /var/cache/ghostref
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json app.yml ./
COPY data data

ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 CACHE_DIR=/var/cache/ghostref
USER node
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "node", "dist/cli/main.js"]
CMD ["serve"]
