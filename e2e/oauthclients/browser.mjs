// The Go test that starts a script plays the person: it opens each URL that the script prints.
import { once } from "node:events";
import { createServer } from "node:http";

// Listens on a free loopback port, as a native application does.
export async function loopback() {
  const server = createServer((_, response) => response.end("Done")).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  const redirectUri = `http://127.0.0.1:${server.address().port}/callback`;
  return {
    redirectUri,
    // Returns the URL to which the person comes back.
    async open(url) {
      server.ref();
      console.log(`Open ${url}`);
      const [request] = await once(server, "request");
      server.unref();
      return new URL(request.url, redirectUri);
    },
  };
}
