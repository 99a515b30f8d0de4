// oidc-provider with its grants and tokens in Postgres or, without a database, in memory. It writes its clients and tokens to a file, and serves.
import { generateKeyPairSync, randomBytes, randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
// @ts-expect-error The benchmark installs it in a temporary folder.
import Provider from "oidc-provider";
// @ts-expect-error The same holds for this one.
import pg from "pg";

const [port, file, resource, scope, tokenCount, accountCount, databaseURL] = process.argv.slice(2);
const identityScopes = "openid profile email";
const hour = 3600;

/** The part of an adapter that these requests use. The bundled one is a cache of 1,000 entries, and would lose tokens. */
class MapAdapter {
  /** @type {Map<string, {grantId?: string}>} */
  #entries = new Map();

  /**
   * @param {string} id
   * @param {{grantId?: string}} payload
   */
  async upsert(id, payload) {
    this.#entries.set(id, payload);
  }

  /** @param {string} id */
  async find(id) {
    return this.#entries.get(id);
  }

  /** @param {string} id */
  async destroy(id) {
    this.#entries.delete(id);
  }

  /** @param {string} grantId */
  async revokeByGrantId(grantId) {
    for (const [id, payload] of this.#entries) if (payload.grantId === grantId) this.#entries.delete(id);
  }
}

const pool = databaseURL ? new pg.Pool({ connectionString: databaseURL, max: 16, idleTimeoutMillis: 0 }) : undefined;
await pool?.query(`CREATE TABLE entries (model text, id text, grant_id text, payload jsonb NOT NULL, PRIMARY KEY (model, id));
  CREATE INDEX ON entries (grant_id)`);

/** The same in one table, so that any node would see a revocation. A statement with a name is prepared once on each connection. */
class PostgresAdapter {
  #model;

  /** @param {string} model */
  constructor(model) {
    this.#model = model;
  }

  /**
   * @param {string} name
   * @param {string} text
   * @param {unknown[]} values The parameters from $2 on.
   * @returns {Promise<{rows: {payload: object}[]}>}
   */
  #query(name, text, ...values) {
    return pool.query({ name, text, values: [this.#model, ...values] });
  }

  /**
   * @param {string} id
   * @param {{grantId?: string}} payload
   */
  async upsert(id, payload) {
    const text = "INSERT INTO entries VALUES ($1, $2, $3, $4) ON CONFLICT (model, id) DO UPDATE SET grant_id = $3, payload = $4";
    await this.#query("upsert", text, id, payload.grantId, payload);
  }

  /** @param {string} id */
  async find(id) {
    const { rows } = await this.#query("find", "SELECT payload FROM entries WHERE model = $1 AND id = $2", id);
    return rows[0]?.payload;
  }

  /** @param {string} id */
  async destroy(id) {
    await this.#query("destroy", "DELETE FROM entries WHERE model = $1 AND id = $2", id);
  }

  /** @param {string} grantId */
  async revokeByGrantId(grantId) {
    await this.#query("revoke", "DELETE FROM entries WHERE model = $1 AND grant_id = $2", grantId);
  }
}

/** @param {object} [more] */
const newClient = (more) => ({
  client_id: randomUUID(),
  client_secret: randomBytes(32).toString("base64url"),
  grant_types: [],
  response_types: [],
  ...more,
});
const application = newClient({ grant_types: ["authorization_code"], response_types: ["code"], redirect_uris: ["https://app.example.com/callback"] });
const introspector = newClient();
const accounts = Array.from({ length: Number(accountCount) }, () => newClient({ grant_types: ["client_credentials"] }));
const signed = { audience: resource, scope, accessTokenFormat: "jwt", jwt: { sign: { alg: "ES256" } } };
/** @type {Map<string, object>} */
const people = new Map();

const provider = new Provider(`http://127.0.0.1:${port}`, {
  adapter: pool ? PostgresAdapter : MapAdapter,
  clients: [application, introspector, ...accounts],
  clientDefaults: { id_token_signed_response_alg: "ES256" },
  jwks: { keys: [generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ format: "jwk" })] },
  cookies: { keys: [randomBytes(32).toString("hex")] },
  claims: { openid: ["sub", "org_id", "role"], profile: ["name"], email: ["email", "email_verified"] },
  findAccount: (/** @type {unknown} */ _, /** @type {string} */ id) => people.get(id),
  routes: { token: "/oauth/token", userinfo: "/oauth/userinfo", introspection: "/oauth/introspect", revocation: "/oauth/revoke" },
  ttl: { AccessToken: hour, ClientCredentials: hour, Grant: hour },
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    introspection: { enabled: true, allowedPolicy: () => true },
    revocation: { enabled: true },
    resourceIndicators: { enabled: true, getResourceServerInfo: () => signed },
  },
});
const client = await provider.Client.find(application.client_id);

/**
 * Makes an opaque token, since it cannot introspect or revoke a JWT. No session is bound to it, which saves a look-up.
 * @param {string} accountId
 * @param {boolean} forResource
 * @returns {Promise<string>}
 */
async function grantTo(accountId, forResource) {
  const grant = new provider.Grant({ accountId, clientId: application.client_id });
  grant.addOIDCScope(identityScopes);
  const token = new provider.AccessToken({ accountId, client, gty: "authorization_code", scope: forResource ? scope : identityScopes });
  if (forResource) {
    grant.addResourceScope(resource, scope);
    token.resourceServer = new provider.ResourceServer(resource, { audience: resource, scope, accessTokenFormat: "opaque" });
  }
  token.grantId = await grant.save();
  return token.save();
}

const forResource = [];
const forIdentity = [];
for (let i = 0; i < Number(tokenCount); i++) {
  const claims = { sub: randomUUID(), org_id: randomUUID(), role: "member", name: `Person ${i}`, email: `person${i}@example.com`, email_verified: true };
  people.set(claims.sub, { accountId: claims.sub, claims: () => claims });
  forResource.push(await grantTo(claims.sub, true));
  forIdentity.push(await grantTo(claims.sub, false));
}
await pool?.query("VACUUM ANALYZE entries");
writeFileSync(file, JSON.stringify({ application, resource: introspector, accounts, forResource, forIdentity }));
createServer({ keepAliveTimeout: 0 }, provider.callback()).listen(Number(port), "127.0.0.1");
