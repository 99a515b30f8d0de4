// An Express application on a site of its own, which signs people in with OpenID Connect.
import { randomBytes } from "node:crypto";
import express from "express";
import session from "express-session";
import { createRemoteJWKSet, jwtVerify } from "jose";
import * as oidc from "openid-client";

/** @typedef {{ sub: string, sid: string, idToken: string, accessToken: string, refreshToken: string, expiresAt: number }} SignedIn */
/** @typedef {{ pending?: { verifier: string, state: string, nonce: string }, user?: SignedIn }} Stored */

const { ISSUER = "http://localhost:8080", APP_URL = "http://127.0.0.1:3000", CLIENT_ID, CLIENT_SECRET } = process.env;
if (!CLIENT_ID || !CLIENT_SECRET) throw new Error("Set CLIENT_ID and CLIENT_SECRET.");

const config = await oidc.discovery(new URL(ISSUER), CLIENT_ID, CLIENT_SECRET, undefined, {
  execute: ISSUER.startsWith("http:") ? [oidc.allowInsecureRequests] : [],
});
const { issuer, jwks_uri } = config.serverMetadata();
const keys = createRemoteJWKSet(new URL(String(jwks_uri)));

const store = new session.MemoryStore();
const app = express();
app.use(session({ store, secret: randomBytes(32).toString("hex"), resave: false, saveUninitialized: false, cookie: { sameSite: "lax", secure: "auto" } }));

/** @param {express.Request} request */
const stored = (request) => /** @type {Stored} */ (request.session);

/** @param {oidc.TokenEndpointResponse} tokens */
const toKeep = (tokens) => ({
  accessToken: tokens.access_token,
  refreshToken: String(tokens.refresh_token),
  expiresAt: Date.now() + Number(tokens.expires_in) * 1000,
});

/**
 * Asks Gatebook who this is. Returns nothing if it has ended the session or the grant.
 * @param {SignedIn} user
 */
async function profileOf(user) {
  try {
    if (user.expiresAt - Date.now() < 60_000) Object.assign(user, toKeep(await oidc.refreshTokenGrant(config, user.refreshToken)));
    return await oidc.fetchUserInfo(config, user.accessToken, user.sub);
  } catch (error) {
    if (error instanceof oidc.ResponseBodyError && error.error === "invalid_grant") return undefined;
    if (error instanceof oidc.WWWAuthenticateChallengeError && error.status === 401) return undefined;
    throw error; // An outage signs nobody out.
  }
}

app.get("/", (request, response) => {
  const signedIn = `<a href="/profile">Profile</a> <form method="post" action="/logout"><button>Sign out</button></form>`;
  response.send(stored(request).user ? signedIn : `<a href="/login">Sign in</a>`);
});

app.get("/login", async (request, response) => {
  const pending = { verifier: oidc.randomPKCECodeVerifier(), state: oidc.randomState(), nonce: oidc.randomNonce() };
  stored(request).pending = pending;
  const url = oidc.buildAuthorizationUrl(config, {
    redirect_uri: `${APP_URL}/callback`,
    scope: "openid profile email",
    code_challenge: await oidc.calculatePKCECodeChallenge(pending.verifier),
    code_challenge_method: "S256",
    state: pending.state,
    nonce: pending.nonce,
  });
  response.redirect(url.href);
});

app.get("/callback", async (request, response) => {
  const { pending } = stored(request);
  delete stored(request).pending;
  if (!pending || request.query.error) return response.status(403).send(`You were not signed in. <a href="/login">Try again</a>`);
  const tokens = await oidc.authorizationCodeGrant(config, new URL(request.originalUrl, APP_URL), {
    pkceCodeVerifier: pending.verifier,
    expectedState: pending.state,
    expectedNonce: pending.nonce,
  });
  const { sub, sid } = /** @type {oidc.IDToken} */ (tokens.claims());
  // With a new id, a session cookie that was planted before the sign-in is worth nothing.
  await new Promise((done) => request.session.regenerate(done));
  stored(request).user = { sub, sid: String(sid), idToken: String(tokens.id_token), ...toKeep(tokens) };
  response.redirect("/profile");
});

app.get("/profile", async (request, response) => {
  const { user } = stored(request);
  const profile = user && (await profileOf(user));
  if (profile) return response.json(profile);
  request.session.destroy(() => response.redirect("/"));
});

app.post("/logout", (request, response) => {
  const { user } = stored(request);
  if (!user) return response.redirect(303, "/");
  const url = oidc.buildEndSessionUrl(config, { id_token_hint: user.idToken, post_logout_redirect_uri: `${APP_URL}/` });
  request.session.destroy(() => response.redirect(303, url.href));
});

/**
 * Returns the id of the Gatebook session that a logout token ends, or nothing if it is no such token.
 * @param {string} token
 */
async function endedBy(token) {
  const expected = { issuer, audience: CLIENT_ID, typ: "logout+jwt", algorithms: ["RS256"], maxTokenAge: "5m", clockTolerance: "30s" };
  const verified = await jwtVerify(token, keys, expected).catch((error) => console.error(`Refused a logout token: ${error}`));
  const { events, nonce, sid } = verified?.payload ?? {};
  return "http://schemas.openid.net/event/backchannel-logout" in Object(events) && nonce === undefined ? sid : undefined;
}

// Gatebook calls this when the person signs out anywhere else.
app.post("/backchannel-logout", express.urlencoded(), async (request, response) => {
  const sid = await endedBy(String(request.body?.logout_token));
  if (!sid) return response.status(400).json({ error: "invalid_request" });
  store.all((_, sessions) => {
    for (const [id, data] of Object.entries(sessions ?? {})) {
      if (/** @type {Stored} */ (data).user?.sid === sid) store.destroy(id);
    }
    response.set("Cache-Control", "no-store").end();
  });
});

app.listen(Number(new URL(APP_URL).port), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening on ${APP_URL}`);
});
