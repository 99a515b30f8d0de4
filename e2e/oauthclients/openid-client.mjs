// Runs the flow that the first argument names. openid-client checks each answer against the specifications.
import assert from "node:assert/strict";
import * as oidc from "openid-client";
import { loopback } from "./browser.mjs";

const { ISSUER, CLIENT_ID, CLIENT_SECRET, USER_ID, ORG_ID, RESOURCE, RESOURCE_ID, RESOURCE_SECRET } = process.env;

const discover = (id, authentication, algorithm = "oidc") =>
  oidc.discovery(new URL(ISSUER), id, undefined, authentication, { algorithm, execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks] });

async function signIn(config, browser, parameters) {
  const checks = { pkceCodeVerifier: oidc.randomPKCECodeVerifier(), expectedState: oidc.randomState(), expectedNonce: oidc.randomNonce(), maxAge: 600 };
  const back = await browser.open(oidc.buildAuthorizationUrl(config, {
    redirect_uri: browser.redirectUri, state: checks.expectedState, nonce: checks.expectedNonce, max_age: "600",
    code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier), code_challenge_method: "S256", ...parameters,
  }));
  const tokens = await oidc.authorizationCodeGrant(config, back, checks);
  assert.equal(tokens.claims().sub, USER_ID);
  assert.equal(tokens.claims().org_id, ORG_ID);
  return tokens;
}

async function assertEnded(config, tokens) {
  await assert.rejects(oidc.fetchUserInfo(config, tokens.access_token, USER_ID), { status: 401, code: "OAUTH_WWW_AUTHENTICATE_CHALLENGE" });
  await assert.rejects(oidc.refreshTokenGrant(config, tokens.refresh_token), { error: "invalid_grant" });
}

const flows = {
  async confidential() {
    const config = await discover(CLIENT_ID, oidc.ClientSecretBasic(CLIENT_SECRET));
    const first = await signIn(config, await loopback(), { scope: "openid profile email offline_access" });
    const renewed = await oidc.refreshTokenGrant(config, first.refresh_token);
    assert.notEqual(renewed.refresh_token, first.refresh_token);
    const profile = await oidc.fetchUserInfo(config, renewed.access_token, USER_ID);
    assert.equal(profile.email, "ana@example.com");
    assert.equal(profile.email_verified, true);
    const seen = await oidc.tokenIntrospection(config, renewed.access_token);
    assert.deepEqual([seen.active, seen.sub, seen.client_id], [true, USER_ID, CLIENT_ID]);

    await oidc.tokenRevocation(config, renewed.refresh_token);
    assert.deepEqual(await oidc.tokenIntrospection(config, renewed.access_token), { active: false });
    await assertEnded(config, renewed);
  },

  async public() {
    const [config, browser] = [await discover(CLIENT_ID, oidc.None()), await loopback()];
    const first = await signIn(config, browser, { scope: "openid" });
    const renewed = await oidc.refreshTokenGrant(config, first.refresh_token);
    await oidc.fetchUserInfo(config, renewed.access_token, USER_ID);

    const logout = { id_token_hint: first.id_token, post_logout_redirect_uri: browser.redirectUri, state: "gone" };
    const back = await browser.open(oidc.buildEndSessionUrl(config, logout));
    assert.equal(back.searchParams.get("state"), "gone");
    await assertEnded(config, renewed);
  },

  async device() {
    const config = await discover(CLIENT_ID, oidc.None());
    const device = await oidc.initiateDeviceAuthorization(config, { scope: "openid offline_access" });
    console.log(`Open ${device.verification_uri} and enter the code ${device.user_code}`);
    const tokens = await oidc.pollDeviceAuthorizationGrant(config, device);
    assert.equal(tokens.claims().sub, USER_ID);
    const renewed = await oidc.refreshTokenGrant(config, tokens.refresh_token);
    await oidc.fetchUserInfo(config, renewed.access_token, USER_ID);
  },

  async machine() {
    const config = await discover(CLIENT_ID, oidc.ClientSecretPost(CLIENT_SECRET), "oauth2");
    const tokens = await oidc.clientCredentialsGrant(config, { resource: RESOURCE, scope: "notes:read" });
    assert.equal(tokens.refresh_token, undefined);
    const seen = await oidc.tokenIntrospection(await discover(RESOURCE_ID, oidc.ClientSecretBasic(RESOURCE_SECRET)), tokens.access_token);
    assert.deepEqual([seen.active, seen.org_id, seen.scope, [seen.aud].flat()], [true, ORG_ID, "notes:read", [RESOURCE]]);
  },
};

await flows[process.argv[2]]();
