// Better Auth with its organization plugin, at its defaults but for rate limits
// and telemetry. It fills its database, writes the session cookies, and serves.
import { createHmac } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import { toNodeHandler } from "better-auth/node";
import { organization } from "better-auth/plugins";
import pg from "pg";

const [databaseURL, port, password, cookieFile, users, orgSize, inUse] = process.argv.slice(2);
const secret = "only-for-the-benchmark-0123456789abcdef";
const pool = new pg.Pool({ connectionString: databaseURL, max: 16 });
const options = {
  database: pool,
  secret,
  baseURL: `http://127.0.0.1:${port}`,
  emailAndPassword: { enabled: true },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [organization()],
};
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);
const context = await auth.$context;

const everyone = `generate_series(0, ${Number(users) - 1}) i`;
const size = Number(orgSize);
await pool.query(`INSERT INTO "user" (id, name, email, "emailVerified", "createdAt", "updatedAt")
  SELECT 'u' || i, 'Person ' || i, 'person' || i || '@example.com', true, now(), now() FROM ${everyone}`);
await pool.query(
  `INSERT INTO account (id, "accountId", "providerId", "userId", password, "createdAt", "updatedAt")
  SELECT 'a' || i, 'u' || i, 'credential', 'u' || i, $1, now(), now() FROM ${everyone}`,
  [await context.password.hash(password)],
);
await pool.query(`INSERT INTO organization (id, name, slug, "createdAt")
  SELECT 'o' || i / ${size}, 'Org ' || i / ${size}, 'org-' || i / ${size}, now() FROM ${everyone} WHERE i % ${size} = 0`);
await pool.query(`INSERT INTO member (id, "organizationId", "userId", role, "createdAt")
  SELECT 'm' || i, 'o' || i / ${size}, 'u' || i, CASE i % ${size} WHEN 0 THEN 'owner' ELSE 'member' END, now() FROM ${everyone}`);

const cookies = [];
for (let i = 0; i < users; i += users / inUse) {
  const { token } = await context.internalAdapter.createSession(`u${i}`, false, { activeOrganizationId: `o${Math.floor(i / size)}` });
  const signature = createHmac("sha256", secret).update(token).digest("base64");
  cookies.push(`better-auth.session_token=${encodeURIComponent(`${token}.${signature}`)}`);
}
await pool.query("VACUUM ANALYZE");
writeFileSync(cookieFile, cookies.join("\n"));
createServer({ keepAliveTimeout: 0 }, toNodeHandler(auth)).listen(Number(port), "127.0.0.1");
