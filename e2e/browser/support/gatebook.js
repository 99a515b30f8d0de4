// Runs the real binary, with its embedded Postgres and NATS, and reads the mail that it writes.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { chmod, mkdtemp, readFile, readdir, rm } from "node:fs/promises";
import { createServer, request as forward } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const password = "Correct-horse-1";
const binary = process.env.BINARY ?? fileURLToPath(new URL("../../../bin/gatebook", import.meta.url));

export async function until(what, condition) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(50)) {
    const result = await condition();
    if (result) return result;
  }
  assert.fail(`gave up waiting for ${what}`);
}

/** Serves a handler on loopback, until `close`. */
export async function serve(handler, wanted = 0) {
  const server = createServer(handler).listen(wanted, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  return { port, url: `http://localhost:${port}`, close: () => new Promise((done) => server.close(done).closeAllConnections()) };
}

/** Serves `upstream` below a path, as a proxy that strips it. */
export function proxyTo(upstream, prefix = "") {
  return serve((request, response) => {
    if (!request.url.startsWith(`${prefix}/`)) return response.writeHead(404).end();
    const onward = forward(upstream + request.url.slice(prefix.length), { method: request.method, headers: request.headers });
    request.pipe(onward).on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
  });
}

/** A port below those that the system hands out, so that no other socket gets it before its server starts. */
export async function freePort() {
  const { port, close } = await until("a free port", () => serve(undefined, randomInt(20_000, 32_000)).catch(() => false));
  await close();
  return port;
}

/** Settings are named without their prefix. */
export async function startGatebook(settings = {}, port) {
  port ??= await freePort();
  // Under root, Postgres runs as another user, to whom root's TMPDIR may be closed.
  const folder = await mkdtemp(join(process.getuid() === 0 ? "/tmp" : tmpdir(), "gatebook-browser-"));
  await chmod(folder, 0o755);
  const all = { LISTEN: `127.0.0.1:${port}`, NATS_LISTEN: "127.0.0.1:0", DATA_DIR: join(folder, "data"), RATE_LIMITS: "off", ...settings };
  const env = Object.fromEntries([
    ...Object.entries(process.env).filter(([name]) => !/^(GATEBOOK|GOOGLE)_/.test(name)),
    ...Object.entries(all).map(([name, value]) => [`GATEBOOK_${name}`, value]),
  ]);
  const child = spawn(binary, ["serve"], { env });
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  const direct = `http://127.0.0.1:${port}`;
  await until("the server", () => {
    assert.equal(child.exitCode, null, output);
    return fetch(`${direct}/readyz`).then((response) => response.ok, () => false);
  });

  const handedOut = new Set();
  const gatebook = {
    url: settings.PUBLIC_URL ?? `http://localhost:${port}`,
    direct,

    async call(method, path, { body, token } = {}) {
      const headers = { "Content-Type": "application/json", "Token-Delivery": "body", ...(token && { Authorization: `Bearer ${token}` }) };
      const response = await fetch(`${direct}/api/v1/auth/${path}`, { method, headers, body: JSON.stringify(body) });
      return { ...(await response.json()), status: response.status };
    },

    /** As `call`, for a step that must succeed. */
    async must(method, path, options) {
      const answer = await gatebook.call(method, path, options);
      assert.ok(answer.status < 300, `${method} ${path}: ${JSON.stringify(answer)}`);
      return answer;
    },

    register: (email, org_name, name = email.split("@")[0]) => gatebook.must("POST", "register", { body: { email, password, name, org_name } }),

    async registerVerified(email, org_name) {
      const person = await gatebook.register(email, org_name);
      const token = await gatebook.mailedToken(email, "verify-email");
      await gatebook.must("POST", "verify-email", { token: person.access_token, body: { token } });
      return person;
    },

    /** Invites an address to the admin's organisation, and accepts for it. */
    async add(admin, email, role, name) {
      await gatebook.must("POST", "invitations", { token: admin.access_token, body: { email, role, name } });
      const token = await gatebook.mailedToken(email, "accept-invite");
      return gatebook.must("POST", "accept-invite", { body: { token, password } });
    },

    /** Waits for a link to that page in the recipient's mail, and returns each link once. */
    mailedLink: (to, page) => until(`a link to ${page} for ${to}`, async () => {
      const mail = join(all.DATA_DIR, "mail");
      for (const name of await readdir(mail).catch(() => [])) {
        if (!name.endsWith(".eml") || handedOut.has(name)) continue;
        const text = await readFile(join(mail, name), "utf8");
        const link = text.match(new RegExp(`http\\S+/${page}\\?token=[\\w.-]+`))?.[0];
        if (!link || !text.match(/^To: .*/m)[0].includes(`<${to}>`)) continue;
        handedOut.add(name);
        return link;
      }
    }),

    mailedToken: async (to, page) => new URL(await gatebook.mailedLink(to, page)).searchParams.get("token"),

    /** Runs a subcommand on this server's data. */
    command: (args, input) => execFileSync(binary, args, { env, input, encoding: "utf8" }),

    async stop() {
      child.kill("SIGTERM");
      await exited;
      await rm(folder, { recursive: true, force: true });
      assert.doesNotMatch(output, /request failed/);
    },
  };
  return gatebook;
}
