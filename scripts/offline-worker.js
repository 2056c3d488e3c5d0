// The service worker that keeps one whole build for use offline. The build writes BUILD, its id and files, above this.
/* global BUILD, self, caches */
const PREFIX = `phasefront ${self.registration.scope} `;
const CACHE = PREFIX + BUILD.id;
/** In milliseconds. On a network that is slower than this, the kept page opens. */
const PATIENCE = 3000;

async function keepBuild() {
  const cache = await caches.open(CACHE);
  await cache.addAll(BUILD.files.map((file) => new Request(file, { cache: "no-cache" })));
}

/** It runs only once no tab uses an older build. */
async function dropOlderBuilds() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

const kept = (request) => caches.match(request, { cacheName: CACHE, ignoreVary: true });

/** The network comes first, so that a visitor who is online gets the latest build. */
async function openPage(request) {
  const fresh = fetch(request);
  const tooSlow = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh.catch(() => undefined), tooSlow]);
  return response?.ok ? response : ((await kept("index.html")) ?? fresh);
}

self.addEventListener("install", (event) => event.waitUntil(keepBuild()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = request.url.replace(/[?#].*/, "").slice(self.registration.scope.length);
  if (request.mode === "navigate" && ["", "index.html"].includes(path)) event.respondWith(openPage(request));
  else if (BUILD.files.includes(path)) event.respondWith(kept(path).then((found) => found ?? fetch(request)));
});
