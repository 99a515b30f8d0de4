// oidc-provider with everything in the process's memory. It writes its clients and tokens to a file, and serves.
import { generateKeyPairSync, randomBytes, randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
// @ts-expect-error The benchmark installs it in a temporary folder.
import Provider from "oidc-provider";

const [port, file, resource, scope, tokenCount, accountCount] = process.argv.slice(2);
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
  adapter: MapAdapter,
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
writeFileSync(file, JSON.stringify({ application, resource: introspector, accounts, forResource, forIdentity }));
createServer({ keepAliveTimeout: 0 }, provider.callback()).listen(Number(port), "127.0.0.1");
