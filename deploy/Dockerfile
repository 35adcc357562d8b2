# From the repository's root: docker build -f deploy/Dockerfile -t lotstream .

FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts scripts
COPY packages packages
COPY services services
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
COPY --from=build /app/package.json /app/package.json
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
RUN ln -s /app/dist/packages/cli/main.js /usr/local/bin/lotstream && install -d -o 1000 -g 1000 /data /drop
ENV NODE_ENV=production LOTSTREAM_DATA=/data
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
EXPOSE 8080
ENTRYPOINT ["lotstream"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8080", "--drop", "/drop"]
