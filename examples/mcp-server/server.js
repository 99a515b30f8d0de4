// An MCP server with one tool. Gatebook signs people in, asks for their consent and issues the tokens.
import { InvalidTokenError } from "@modelcontextprotocol/sdk/server/auth/errors.js";
import { metadataHandler } from "@modelcontextprotocol/sdk/server/auth/handlers/metadata.js";
import { requireBearerAuth } from "@modelcontextprotocol/sdk/server/auth/middleware/bearerAuth.js";
import { getOAuthProtectedResourceMetadataUrl } from "@modelcontextprotocol/sdk/server/auth/router.js";
import { createMcpExpressApp } from "@modelcontextprotocol/sdk/server/express.js";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";

const { ISSUER = "http://localhost:8080", RESOURCE = "http://127.0.0.1:3000/mcp", CLIENT_ID, CLIENT_SECRET } = process.env;
if (!CLIENT_ID || !CLIENT_SECRET) throw new Error("Set CLIENT_ID and CLIENT_SECRET to the resource's.");

const resource = new URL(RESOURCE);
const metadataUrl = getOAuthProtectedResourceMetadataUrl(resource);
const scopes = ["notes:read"];

/** @typedef {{ active: boolean, aud: string | string[], client_id: string, scope?: string, exp: number, sub: string, org_id: string }} Introspection */

/**
 * Asks Gatebook about the token, so that a revocation counts at once.
 * @param {string} token
 */
async function verifyAccessToken(token) {
  const answer = await fetch(`${ISSUER}/oauth/introspect`, {
    method: "POST",
    headers: { Authorization: `Basic ${btoa(`${CLIENT_ID}:${CLIENT_SECRET}`)}` },
    body: new URLSearchParams({ token }),
    signal: AbortSignal.timeout(10_000),
  });
  if (!answer.ok) throw new Error(`Introspection answered ${answer.status}.`);
  const claims = /** @type {Introspection} */ (await answer.json());
  if (!claims.active || ![claims.aud].flat().includes(RESOURCE)) throw new InvalidTokenError("The token has ended, or is not for this server.");
  return {
    token,
    clientId: claims.client_id,
    scopes: claims.scope?.split(" ") ?? [],
    expiresAt: claims.exp,
    extra: { userId: claims.sub, orgId: claims.org_id },
  };
}

function newServer() {
  const server = new McpServer({ name: "notes", version: "1.0.0" });
  // A real tool keeps to the data of this orgId.
  server.registerTool("whoami", { description: "Says for which person and organisation you act." }, ({ authInfo }) => ({
    content: [{ type: "text", text: `User ${authInfo?.extra?.userId} of organisation ${authInfo?.extra?.orgId}` }],
  }));
  return server;
}

const app = createMcpExpressApp();
// A refusal names this document, and the document names Gatebook.
app.use(new URL(metadataUrl).pathname, metadataHandler({ resource: RESOURCE, authorization_servers: [ISSUER], scopes_supported: scopes }));
app.use(resource.pathname, requireBearerAuth({ verifier: { verifyAccessToken }, requiredScopes: scopes, resourceMetadataUrl: metadataUrl }));

app.post(resource.pathname, async (request, response) => {
  const server = newServer();
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined, enableJsonResponse: true });
  response.on("close", () => server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response, request.body);
});
app.all(resource.pathname, (_, response) => response.set("Allow", "POST").sendStatus(405));

app.listen(Number(resource.port), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening on ${RESOURCE}`);
});
