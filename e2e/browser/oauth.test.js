// Gatebook as an OpenID provider. The application is on 127.0.0.1, another site than localhost, so its links carry no Strict cookies.
import assert from "node:assert/strict";
import { createHash, randomUUID } from "node:crypto";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { password, serve, startGatebook } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { atProviders, signInAtOIDC, startOIDC } from "./support/providers.js";
import { dialog, enableMFA, field, follow, giveCredentials, giveRecoveryCode, heading, press, row, see, seeErrorBeside, submit, totp } from "./support/steps.js";

const operator = "o".repeat(32);
const server = await serve((request, response) => response.setHeader("Content-Type", "text/html").end("<h1>The app</h1>"));
const app = `http://127.0.0.1:${server.port}`;
const gatebook = await startGatebook({ ADMIN_TOKENS: `backend:all:${operator}`, OAUTH_REGISTRATION: "open", OUTBOUND_ALLOW: "127.0.0.1/32" });
const running = [server];
after(() => Promise.all([gatebook.stop(), ...running.map((each) => each.close())]));

const endpoints = await (await fetch(`${gatebook.direct}/.well-known/openid-configuration`)).json();
const [redirect_uri, verifier, deviceGrant] = [`${app}/callback`, "v".repeat(43), "urn:ietf:params:oauth:grant-type:device_code"];
const hostile = `<img src=x onerror=alert(1)>"{{.App}}${"W".repeat(22)}`;

const asOperator = (method, path, body) => gatebook.must(method, `../admin/${path}`, { token: operator, body });
const addClient = (name, more) => asOperator("POST", "clients", { name, redirect_uris: [redirect_uri], orgs: "any", public: true, ...more });
const own = await addClient("Orders", { first_party: true, post_logout_redirect_uris: [`${app}/bye`] });
const other = await addClient("Reports", { api_access: true });

const newTab = (t, options) => visitor(t, gatebook, { expected: /status of 4\d\d/, ...options });
const direct = (url) => url.replace(gatebook.url, gatebook.direct);
const post = async (url, form) => (await fetch(direct(url), { method: "POST", body: new URLSearchParams(form) })).json();
const claimsOf = ({ id_token }) => JSON.parse(Buffer.from(id_token.split(".")[1], "base64url"));
const userinfo = async ({ access_token }) => (await fetch(direct(endpoints.userinfo_endpoint), { headers: { Authorization: `Bearer ${access_token}` } })).status;
const useCookies = (page, email) => page.request.post("api/v1/auth/login", { data: { email, password }, headers: { "Token-Delivery": "cookie" } });

async function signedIn(t, email, options) {
  const page = await newTab(t, options);
  await useCookies(page, email);
  return page;
}

/** Leaves from the application's page, so that the browser takes the request for one from another site. */
async function fromApp(page, endpoint, parameters) {
  await page.goto(app);
  await page.evaluate((url) => void setTimeout(() => location.assign(url)), `${endpoint}?${new URLSearchParams(parameters)}`);
}

const authorize = (page, { client_id }, more) => fromApp(page, endpoints.authorization_endpoint, {
  client_id, redirect_uri, response_type: "code", scope: "openid profile email", state: "same",
  code_challenge: createHash("sha256").update(verifier).digest("base64url"), code_challenge_method: "S256", ...more,
});

async function answerAt(page) {
  await page.waitForURL(`${redirect_uri}?*`);
  return Object.fromEntries(new URL(page.url()).searchParams);
}

async function tokensAt(page, { client_id }) {
  const { code, error } = await answerAt(page);
  assert.equal(error, undefined);
  return post(endpoints.token_endpoint, { grant_type: "authorization_code", client_id, code, redirect_uri, code_verifier: verifier });
}

const claimsAt = async (page, client = own) => claimsOf(await tokensAt(page, client));

/** Someone who owns "Home" and is a member of a second organisation. */
async function inTwoOrgs(email, second) {
  const [person, host] = [await gatebook.registerVerified(email, "Home"), await gatebook.register(`host-${email}`, second)];
  await gatebook.must("POST", "invitations", { token: host.access_token, body: { email } });
  await gatebook.must("POST", "accept-invite", { body: { token: await gatebook.mailedToken(email, "accept-invite"), password } });
  return { person, host };
}

test("a sign-in with MFA gives a code, and later ones need no click", async (t) => {
  const [code] = await enableMFA(gatebook, await gatebook.register("mia@example.com", "Mia Ltd"));
  const page = await newTab(t);
  await authorize(page, own, { prompt: "none" });
  assert.equal((await answerAt(page)).error, "login_required");

  await authorize(page, own, { login_hint: hostile });
  assert.equal(await field(page, "Email address").inputValue(), hostile);
  await giveCredentials(page, "mia@example.com");
  await giveRecoveryCode(page, code);
  const { sid } = await claimsAt(page);

  // More often than the guard against loops allows for one address.
  for (const more of [{}, {}, {}, {}, { prompt: "none" }]) {
    await page.context().clearCookies({ name: "gatebook_access_token" });
    await authorize(page, own, more);
    assert.equal((await claimsAt(page)).sid, sid);
  }
  await authorize(page, other, { prompt: "none" });
  assert.equal((await answerAt(page)).error, "consent_required");
});

test("prompt=login makes a new session by password, passkey, magic link and registration", async (t) => {
  await gatebook.registerVerified("pat@example.com", "Pat Ltd");
  const page = await signedIn(t, "pat@example.com");
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", hasResidentKey: true, hasUserVerification: true, isUserVerified: true },
  });
  await page.goto("security");
  await press(page, "Add a passkey");
  await submit(dialog(page), { "Passkey name": "Laptop" }, "Save");
  await row(page, "passkeys", "Laptop").waitFor();
  await authorize(page, own);
  const sessions = new Set([(await claimsAt(page)).sid]);

  const ways = [
    async function afterDetour() {
      await follow(page, "Email me a sign-in link");
      await follow(page, "Back to sign in");
      await giveCredentials(page, "pat@example.com");
    },
    () => press(page, "Sign in with a passkey"),
    async function byMail() {
      await follow(page, "Email me a sign-in link");
      await press(page, "Send the link");
      await page.goto(await gatebook.mailedLink("pat@example.com", "magic-link"));
      await press(page, "Sign in");
    },
    async function asSomeoneNew() {
      await follow(page, "Create an account");
      await submit(page, { "Your name": "Nia", Organisation: "Nia Ltd", "Email address": "nia@example.com", Password: password }, "Create account");
    },
  ];
  for (const signIn of ways) {
    await authorize(page, own, { prompt: "login" });
    await signIn();
    sessions.add((await claimsAt(page)).sid);
  }
  assert.equal(sessions.size, ways.length + 1);
});

test("ui_locales holds for one journey, also through a mailed link", async (t) => {
  await gatebook.registerVerified("uli@example.com", "Uli GmbH");
  const page = await newTab(t);
  await page.context().addCookies([{ name: "gatebook_language", value: "es", url: gatebook.url }]);
  await authorize(page, other, { ui_locales: "xx de-CH en", login_hint: "uli@example.com", scope: "openid profile email offline_access" });
  await heading(page, "Anmelden");
  await page.locator('a[href^="magic-link"]').click();
  await page.locator("#magic_request [type=submit]").click();
  await page.goto(await gatebook.mailedLink("uli@example.com", "magic-link"));
  await press(page, "Anmelden");
  await heading(page, "Reports zulassen?");
  await inspect(page, "de-consent");
  await page.goto("forgot-password");
  assert.equal(await page.locator("html").getAttribute("lang"), "es");
});

test("a person denies, allows in the organisation that they choose, and revokes", async (t) => {
  const { host } = await inTwoOrgs("cleo@example.com", "Guild");
  const page = await signedIn(t, "cleo@example.com");
  await authorize(page, other);
  await press(page, "Deny");
  assert.equal((await answerAt(page)).error, "access_denied");

  await authorize(page, other, { scope: "openid email offline_access" });
  for (const text of ["127.0.0.1", "Act as you in this organisation", "Keep its access after you sign out"]) await see(page, text);
  await Promise.all([page.waitForResponse(/consent\/preview/), field(page, "Organisation").selectOption({ label: "Guild" })]);
  await page.locator("select:focus").waitFor();

  // The second half of a double click, whose first half closed another site's window.
  await page.getByRole("button", { name: "Allow" }).click({ trial: true });
  const taken = await page.getByRole("button", { name: "Allow" }).evaluate((allow) => {
    window.dispatchEvent(new Event("focus"));
    allow.click();
    return allow.hasAttribute("aria-busy");
  });
  assert.equal(taken, false);

  await page.context().clearCookies({ name: "gatebook_access_token" });
  await press(page, "Allow");
  const tokens = await tokensAt(page, other);
  assert.deepEqual([claimsOf(tokens).org_id, await userinfo(tokens)], [host.org.id, 200]);

  await page.goto("security");
  await row(page, "applications", "Reports").getByText("What it may do").click();
  await inspect(page, "security-applications");
  await press(page, "Revoke: Reports, Guild");
  await press(dialog(page), "Revoke");
  await see(page, "No application has access.");
  assert.equal(await userinfo(tokens), 401);

  await useCookies(page, "host-cleo@example.com");
  await page.goto("history");
  await field(page, "Event").selectOption("grant.ended");
  await page.locator('#events:not(:has([data-type="org.created"])) [data-type="grant.ended"]').waitFor();
});

test("an organisation's policy is met on the way, and another account is noticed", async (t) => {
  const { host } = await inTwoOrgs("rhea@example.com", "Vault");
  const token = host.access_token;
  await gatebook.add(host, "ravi@example.com", "member");
  await enableMFA(gatebook, host);
  await gatebook.must("PATCH", "org/policy", { token, body: { require_mfa: true } });
  const page = await signedIn(t, "rhea@example.com");
  await authorize(page, other);
  await field(page, "Organisation").selectOption({ label: "Vault" });
  await see(page, "Vault requires two-step verification");
  assert.equal(await page.getByRole("button", { name: "Allow" }).count(), 0);
  await inspect(page, "consent-refused");
  await follow(page, "Sign in again");
  await giveCredentials(page, "rhea@example.com");
  await submit(dialog(page), { Code: totp(await dialog(page).locator(".secret").textContent()) }, "Turn on");
  await press(dialog(page), "Done");
  await press(page, "Allow");
  assert.equal((await claimsAt(page, other)).org_id, host.org.id);

  const second = await newTab(t);
  await authorize(second, own, { org_id: host.org.id });
  await giveCredentials(second, "ravi@example.com");
  await submit(dialog(second), { Code: totp(await dialog(second).locator(".secret").textContent()) }, "Turn on");
  await press(dialog(second), "Done");
  assert.equal((await claimsAt(second)).org_id, host.org.id);

  await authorize(second, other);
  await heading(second, "Allow Reports?");
  await gatebook.register("else@example.com", "Elsewhere");
  await useCookies(second, "else@example.com");
  await press(second, "Allow");
  await see(second, "Another window signed in to another account");
  await see(second, "signed in as else@example.com");
});

test("a client that registered itself is marked, its name stays text, and a refusal does not lead to it", async (t) => {
  const body = JSON.stringify({ client_name: hostile, redirect_uris: [redirect_uri, "editor://app.example/callback"], token_endpoint_auth_method: "none" });
  const stranger = await (await fetch(direct(endpoints.registration_endpoint), { method: "POST", headers: { "Content-Type": "application/json" }, body })).json();
  await gatebook.register("sid@example.com", "Sid Ltd");
  const page = await signedIn(t, "sid@example.com");
  await authorize(page, stranger);
  await heading(page, `Allow ${hostile}?`);
  await see(page, "Its name is its own claim");
  await inspect(page, "consent-unverified");
  await press(page, "Deny");
  await heading(page, "You declined");
  await page.getByRole("link", { name: "Continue to 127.0.0.1" }).click();
  assert.equal((await answerAt(page)).error, "access_denied");

  await authorize(page, stranger, { redirect_uri: "editor://app.example/callback" });
  await press(page, "Allow");
  await see(page, "You can then close this tab");
  assert.match(await page.getByRole("link", { name: "Continue to editor" }).getAttribute("href"), /^editor:\/\/app\.example\/callback\?.*code=/);
  await page.goto("security");
  await see(row(page, "applications", hostile), "Name not checked");
});

test("a device's code is confirmed after a sign-in", async (t) => {
  const { client_id } = await addClient("Terminal", { first_party: true, grant_types: [deviceGrant] });
  const { device_code, user_code, verification_uri_complete } = await post(endpoints.device_authorization_endpoint, { client_id, scope: "openid" });
  const { user } = await gatebook.register("dev@example.com", "Dev Ltd");
  const page = await newTab(t);
  await page.goto(verification_uri_complete);
  await giveCredentials(page, "dev@example.com");
  assert.equal(await field(page, "Code").inputValue(), user_code);
  await inspect(page, "device");
  await submit(page, { Code: "BBBB-BBBB" }, "Continue");
  await seeErrorBeside(page, "Code", /wrong, has expired/);
  await submit(page, { Code: user_code.toLowerCase() }, "Continue");
  await heading(page, "Allow Terminal?");
  await see(page, user_code);
  await inspect(page, "device-consent");
  await press(page, "Allow");
  await heading(page, "You allowed Terminal");
  assert.equal(claimsOf(await post(endpoints.token_endpoint, { grant_type: deviceGrant, client_id, device_code })).sub, user.id);
});

test("an application ends the session at once with its ID token, and after a question without", async (t) => {
  await gatebook.register("bye@example.com", "Bye Ltd");
  const page = await signedIn(t, "bye@example.com");
  const isSignedIn = async () => (await page.request.get("api/v1/auth/me")).ok();
  const back = { client_id: own.client_id, post_logout_redirect_uri: `${app}/bye`, state: "s" };
  await authorize(page, own);
  await fromApp(page, endpoints.end_session_endpoint, { ...back, id_token_hint: (await tokensAt(page, own)).id_token });
  await page.waitForURL(`${app}/bye?state=s`);
  assert.equal(await isSignedIn(), false);

  await useCookies(page, "bye@example.com");
  await fromApp(page, endpoints.end_session_endpoint, back);
  const confirm = page.getByRole("button", { name: "Sign out" }).or(page.getByRole("link", { name: "Sign out" }));
  await confirm.waitFor();
  await inspect(page, "end-session");
  assert.equal(await isSignedIn(), true);
  await confirm.click();
  await page.waitForURL(`${app}/bye?state=s`);
  assert.equal(await isSignedIn(), false);
});

test("a bad request gets a page, and never a redirect", async (t) => {
  const { user } = await gatebook.register("err@example.com", "Err Ltd");
  const page = await signedIn(t, user.email);
  for (const wrong of [{ client_id: randomUUID() }, { redirect_uri: `${app}/${hostile}` }]) {
    await authorize(page, own, wrong);
    await page.waitForURL(`${endpoints.authorization_endpoint}?*`);
    await page.getByRole("heading", { level: 1 }).waitFor();
  }
  await inspect(page, "oauth-error");
  for (const address of ["consent", "consent?ticket=made-up"]) {
    await page.goto(address);
    await heading(page, "This request no longer works");
  }
});

// This comes last: once a connection exists, the sign-in page asks for the address first.
test("a provider and an organisation's single sign-on lead back to the application", async (t) => {
  const provide = async ({ redirect_uri: uri }) => {
    running.push(await startOIDC(uri));
    const { issuer, client_id, client_secret } = running.at(-1);
    return { issuer, client_id, client_secret };
  };
  const social = await provide(await asOperator("PUT", "providers/social", { type: "github", name: "Social", client_id: "unused", client_secret: "unused" }));
  await asOperator("PUT", "providers/social", { type: "oidc", name: "Social", ...social });
  const owner = await gatebook.registerVerified("owner@firm.example", "Firm");
  const token = owner.access_token;
  await gatebook.must("POST", "invitations", { token, body: { email: "sofia@example.com" } });
  const page = await newTab(t, atProviders);
  const again = async (login) => {
    await page.locator("[name=login]").fill(login);
    await page.getByPlaceholder("and password").fill("any");
    await press(page, "Sign-in");
  };
  await page.goto(await gatebook.mailedLink("sofia@example.com", "accept-invite"));
  await follow(page, "Continue with Social");
  await signInAtOIDC(page, "sofia@example.com");
  await heading(page, "Account");
  await authorize(page, own);
  const before = await claimsAt(page);
  await authorize(page, own, { prompt: "login" });
  await follow(page, "Continue with Social");
  await again("sofia@example.com");
  assert.notEqual((await claimsAt(page)).sid, before.sid);

  await asOperator("POST", `orgs/${owner.org.id}/domains`, { domain: "firm.example" });
  await gatebook.add(owner, "paul@firm.example", "member");
  const connection = await gatebook.must("POST", "org/connections", { token, body: { type: "oidc", name: "Firm login" } });
  await gatebook.must("PATCH", `org/connections/${connection.id}`, { token, body: await provide(connection) });
  const worker = await newTab(t, atProviders);
  await authorize(worker, other, { login_hint: "olga@firm.example", ui_locales: "de" });
  await press(worker, "Weiter");
  await signInAtOIDC(worker, "olga@firm.example");
  await press(worker, "Zulassen");
  const first = await claimsAt(worker, other);
  await authorize(worker, own, { prompt: "login" });
  await submit(worker, { "Email address": "olga@firm.example" }, "Continue");
  await worker.getByPlaceholder("and password").fill("any");
  await press(worker, "Sign-in");
  assert.notEqual((await claimsAt(worker)).sid, first.sid);
  await worker.goto("security");
  await row(worker, "applications", "Reports").waitFor();

  const paul = await signedIn(t, "paul@firm.example", atProviders);
  // Only a session from the provider may require it.
  await gatebook.must("PATCH", `members/${first.sub}`, { token, body: { role: "admin" } });
  const required = await worker.request.patch("api/v1/auth/org/policy", { data: { require_sso: true }, headers: { Origin: gatebook.url } });
  assert.ok(required.ok(), await required.text());
  await authorize(paul, own, { org_id: owner.org.id });
  await submit(paul, { "Email address": "paul@firm.example" }, "Continue");
  await paul.getByPlaceholder("and password").waitFor();
});

test("the consent page says when the access ends, and offers to sign out", async (t) => {
  await gatebook.register("uma@example.com", "Uma Ltd");
  const page = await signedIn(t, "uma@example.com");
  await authorize(page, other);
  await page.getByText(/Its access ends on .*\d{4} at the latest/).waitFor();
  await follow(page, "Sign out");
  await field(page, "Email address").waitFor();
  assert.equal((await page.request.get("api/v1/auth/me")).status(), 401);
});
