# Not verified: this image has never been built or run.
FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci --no-audit --no-fund && npm run build && npm prune --omit=dev

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/bin bin
COPY --from=build /app/out out
COPY --from=build /app/resources resources
RUN ln -s /app/bin/fiveleaf.js /usr/local/bin/fiveleaf \
  && ln -s /app/bin/fiveleaf.js /usr/local/bin/5chan \
  && install -d -o node -g node -m 700 /data
USER node
ENV FIVELEAF_HOME=/data
VOLUME /data
CMD ["fiveleaf", "serve"]
