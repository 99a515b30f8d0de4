import assert from "node:assert/strict";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { serve, startGatebook } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { dialog, enableMFA, follow, makeSignInOld, press, row, see, signIn, signOut, submit } from "./support/steps.js";

const gatebook = await startGatebook();
after(gatebook.stop);

/** Returns a signed-in tab whose virtual authenticator holds a passkey. */
async function withPasskey(t, email) {
  const account = await gatebook.register(email, "Passkeys");
  const page = await visitor(t, gatebook);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  const { authenticatorId } = await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", hasResidentKey: true, hasUserVerification: true, isUserVerified: true },
  });
  await signIn(page, email, "security");
  await press(page, "Add a passkey");
  await submit(dialog(page), { "Passkey name": "Laptop" }, "Save");
  await row(page, "passkeys", "Laptop").waitFor();
  return { page, account, control: (command, values) => devtools.send(`WebAuthn.${command}`, { authenticatorId, ...values }) };
}

/** Has the tab answer a login ceremony, wherever it is, and returns the body for /finish. */
async function answerCeremony(page, changes = {}) {
  const { publicKey, ceremony_token } = await gatebook.must("POST", "passkeys/login/begin");
  const credential = await page.evaluate(async (options) => {
    const answer = await navigator.credentials.get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(options) });
    return answer.toJSON();
  }, { ...publicKey, ...changes });
  return { ceremony_token, credential };
}

async function finish(body) {
  const { status, code } = await gatebook.call("POST", "passkeys/login/finish", { body });
  return code ?? status;
}

test("a passkey signs in without an address or a code, is renamed and removed", async (t) => {
  const { page, account } = await withPasskey(t, "pass@example.com");
  await press(page, "Add a passkey");
  await press(dialog(page), "Save");
  await see(dialog(page), "already has a passkey");
  await press(page, "Cancel");
  await signOut(page);
  await enableMFA(gatebook, account);

  await press(page, "Sign in with a passkey");
  await follow(page, "Security");
  await row(page, "passkeys", "Last used").waitFor();
  await press(page, "Rename: Laptop");
  await submit(dialog(page), { "Passkey name": "Desk" }, "Save");
  await row(page, "passkeys", "Desk").waitFor();
  await inspect(page, "security-passkey");

  await makeSignInOld(page, "passkeys/*-*");
  await press(page, "Remove: Desk");
  await press(dialog(page), "Remove");
  await press(page, "Use a passkey");
  await see(page, "You have no passkeys.");
  await signOut(page);
  await press(page, "Sign in with a passkey");
  await see(page, "The passkey was not accepted.");
});

test("a replayed answer is refused", async (t) => {
  const { page } = await withPasskey(t, "replay@example.com");
  const answer = await answerCeremony(page);
  assert.equal(await finish(answer), 200);
  assert.equal(await finish(answer), "INVALID_CEREMONY_TOKEN");
  const { ceremony_token } = await gatebook.must("POST", "passkeys/login/begin");
  assert.equal(await finish({ ...answer, ceremony_token }), "INVALID_PASSKEY");
});

test("an answer made on another origin is refused", async (t) => {
  const { page } = await withPasskey(t, "origin@example.com");
  // Another port of the same host may use the passkey, so only the server's check stands in the way.
  const other = await serve((_, response) => response.setHeader("Content-Type", "text/html").end());
  t.after(other.close);
  await page.goto(other.url);
  assert.equal(await finish(await answerCeremony(page)), "INVALID_PASSKEY");
  await page.goto("account");
  assert.equal(await finish(await answerCeremony(page)), 200);
});

test("an answer without user verification is refused", async (t) => {
  const { page, control } = await withPasskey(t, "unverified@example.com");
  await control("setResponseOverrideBits", { isBadUV: true });
  const answer = await answerCeremony(page, { userVerification: "discouraged" });
  const flags = Buffer.from(answer.credential.response.authenticatorData, "base64url")[32];
  assert.equal(flags & 0b101, 0b001, "the user is present, but not verified");
  assert.equal(await finish(answer), "INVALID_PASSKEY");
  await control("setResponseOverrideBits", { isBadUV: false });
  assert.equal(await finish(await answerCeremony(page)), 200);
});
