// Calls a tool with the MCP SDK's client, which is told only the server's URL.
import assert from "node:assert/strict";
import { UnauthorizedError } from "@modelcontextprotocol/sdk/client/auth.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { loopback } from "./browser.mjs";

const { RESOURCE, DOCUMENT_URL } = process.env;
const browser = await loopback();

// The SDK's clientMetadataUrl takes only HTTPS. For a document on loopback, this is what it would have stored.
const kept = { client: DOCUMENT_URL ? { client_id: DOCUMENT_URL } : undefined };
const authProvider = {
  redirectUrl: browser.redirectUri,
  clientMetadata: {
    client_name: "Assistant", redirect_uris: [browser.redirectUri], token_endpoint_auth_method: "none",
    grant_types: ["authorization_code", "refresh_token"], response_types: ["code"],
  },
  clientInformation: () => kept.client,
  saveClientInformation: (client) => { kept.client = client; },
  tokens: () => kept.tokens,
  saveTokens: (tokens) => { kept.tokens = tokens; },
  codeVerifier: () => kept.verifier,
  saveCodeVerifier: (verifier) => { kept.verifier = verifier; },
  redirectToAuthorization: async (url) => { kept.back = await browser.open(url); },
};
const newTransport = () => new StreamableHTTPClientTransport(new URL(RESOURCE), { authProvider });
const newClient = () => new Client({ name: "assistant", version: "1.0.0" });

const refused = newTransport();
await assert.rejects(newClient().connect(refused), UnauthorizedError);
assert.ok(kept.back.searchParams.has("code"), kept.back.href);
await refused.finishAuth(kept.back.searchParams.get("code"));

const client = newClient();
await client.connect(newTransport());
const result = await client.callTool({ name: "whoami" });

// A refused access token makes the SDK refresh, without the person.
const { refresh_token } = kept.tokens;
kept.tokens.access_token = "expired";
assert.deepEqual(await client.callTool({ name: "whoami" }), result);
assert.notEqual(kept.tokens.refresh_token, refresh_token);

console.log(result.content[0].text);
await client.close();
