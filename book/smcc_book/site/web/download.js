// The browser's own cache may drop large files, or ask for them again. This one goes by hash.
const TYPES = { js: "text/javascript", mjs: "text/javascript", wasm: "application/wasm" };

/** Return a blob for each file of the manifest. `report` hears of the bytes that have come. */
export async function download(folder, manifest, signal, report) {
  const cache = await globalThis.caches?.open(`smcc ${folder}`).catch(() => null);
  const total = Object.values(manifest).reduce((sum, { size }) => sum + size, 0);
  const address = (name) => `${folder}${name}?${manifest[name].sha256}`;
  let arrived = 0;
  const count = (bytes) => signal.aborted || report((arrived += bytes), total);

  async function obtain(name) {
    const kept = await cache
      ?.match(address(name))
      .then((found) => found?.blob())
      .catch(() => null);
    if (kept && (await intact(kept, manifest[name]))) {
      arrived += kept.size;
      return kept;
    }
    const blob = await fetched(address(name), name, signal, count);
    if (!(await intact(blob, manifest[name])))
      throw new Error(`${name} is not the file that this page expects. Reload the page`);
    await cache?.put(address(name), new Response(blob)).catch(() => {}); // there may be no room
    return blob;
  }

  const names = Object.keys(manifest);
  const blobs = await Promise.all(names.map(obtain));
  for (const request of (await cache?.keys()) ?? [])
    if (!names.map(address).includes(request.url)) cache.delete(request);
  return Object.fromEntries(names.map((name, i) => [name, blobs[i]]));
}

async function fetched(address, name, signal, count) {
  const response = await fetch(address, { cache: "no-store", signal });
  if (!response.ok) throw new Error(`the site answered ${response.status} for ${name}`);
  const [reader, chunks] = [response.body.getReader(), []];
  for (let next; !(next = await reader.read()).done; count(next.value.length))
    chunks.push(next.value);
  return new Blob(chunks, { type: TYPES[name.split(".").pop()] ?? "" });
}

async function intact(blob, { size, sha256 }) {
  if (!crypto.subtle) return blob.size === size; // over plain HTTP, a browser offers no hashing
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await blob.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === sha256;
}
