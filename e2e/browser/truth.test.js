// What the pages say before and after a loss, and the state that they must not hide.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { returnToTab } from "./support/faults.js";
import { password, startGatebook, until } from "./support/gatebook.js";
import { dialog, enableMFA, field, follow, giveCredentials, giveRecoveryCode, heading, press, row, see, seeErrorBeside, signIn, submit, totp } from "./support/steps.js";

const gatebook = await startGatebook();
const running = [gatebook];
after(() => Promise.all(running.map((server) => server.stop())));

async function start(settings) {
  running.push(await startGatebook(settings));
  return running.at(-1);
}

test("a magic link says whose it is and what it removes, also when the code is cancelled", async (t) => {
  await enableMFA(gatebook, await gatebook.register("unconfirmed@example.com", "Unconfirmed"));
  await gatebook.must("POST", "magic-link", { body: { email: "unconfirmed@example.com" } });
  const page = await visitor(t, gatebook);
  await page.goto(await gatebook.mailedLink("unconfirmed@example.com", "magic-link"));
  await see(page, "unconfirmed@example.com");
  await see(page, "removes the account’s password");
  await press(page, "Sign in");
  await press(dialog(page), "Cancel");
  await see(page, "have been removed");
  assert.equal((await gatebook.call("POST", "login", { body: { email: "unconfirmed@example.com", password } })).status, 401);
});

test("demoting, removing and leaving name the invitations that go, before and after", async (t) => {
  const owner = await gatebook.register("lapse@example.com", "Lapse");
  for (const name of ["Demoted", "Removed", "Leaver"]) {
    const { access_token: token } = await gatebook.add(owner, `${name.toLowerCase()}@example.com`, "manager", name);
    for (const n of [1, 2]) await gatebook.must("POST", "invitations", { token, body: { email: `${name}${n}@example.com` } });
  }
  const page = await visitor(t, gatebook);
  await signIn(page, "lapse@example.com", "team");
  await press(page, "Change role: Demoted");
  await see(dialog(page), "They sent 2 pending invitations");
  await field(dialog(page), /^\s*Role/).selectOption("member");
  await press(page, "Save");
  await see(page, "2 pending invitations were revoked");
  await press(page, "Remove: Removed");
  await see(dialog(page), "2 pending invitations that they sent are revoked too");
  await press(dialog(page), "Remove");
  await see(page, "Removed is removed");
  await see(page, "2 pending invitations were revoked");

  const leaver = await visitor(t, gatebook);
  await signIn(leaver, "leaver@example.com", "team");
  await press(leaver, "Leave organisation");
  await see(dialog(leaver), "2 pending invitations that you sent");
  await see(dialog(leaver), "It is your only organisation");
  await press(dialog(leaver), "Leave");
  await heading(leaver, "Sign up by email");
  await see(leaver, "2 pending invitations were revoked");
});

test("a pending change of address is shown, can be cancelled, and a password change warns of voiding it", async (t) => {
  await gatebook.registerVerified("pending@example.com", "Pending");
  const page = await visitor(t, gatebook);
  await signIn(page, "pending@example.com");
  const askFor = async (email) => {
    await press(page, "Change address");
    await submit(dialog(page), { "New email": email }, "Send the link");
    await row(page, "address", email).getByText("Waiting").waitFor();
  };
  await askFor("first@example.com");
  await press(page, "Cancel the change");
  await row(page, "address", "first@example.com").waitFor({ state: "detached" });
  await askFor("second@example.com");

  await follow(page, "Security");
  await see(page, "also voids the confirmation link that we sent to second@example.com");
  await submit(page, { "Current password": password, "New password": "Another-horse-2" }, "Change password");
  await see(page, "The link sent to second@example.com no longer works");
  for (const email of ["first@example.com", "second@example.com"]) {
    await page.goto(await gatebook.mailedLink(email, "verify-email"));
    await heading(page, "This link no longer works");
  }
});

test("a session that a reset ended says that nothing was saved, and the edit is still there after signing in", async (t) => {
  await gatebook.registerVerified("edit@example.com", "Edit");
  const page = await visitor(t, gatebook);
  await signIn(page, "edit@example.com");
  await gatebook.must("POST", "forgot-password", { body: { email: "edit@example.com" } });
  await gatebook.must("POST", "reset-password", { body: { token: await gatebook.mailedToken("edit@example.com", "reset-password"), password: "Another-horse-2" } });
  await submit(page, { Department: "Research" }, "Save profile");
  await see(page, "You were signed out; nothing was saved");
  await giveCredentials(page, "edit@example.com", "Another-horse-2");
  await see(page, "Not saved yet");
  assert.equal(await field(page, "Department").inputValue(), "Research");
});

test("returning to an edited profile after the session has ended says that nothing was saved", async (t) => {
  const { access_token: token } = await gatebook.register("away@example.com", "Away");
  const page = await visitor(t, gatebook);
  await signIn(page, "away@example.com");
  await field(page, "Department").fill("Research");
  await gatebook.must("DELETE", "sessions", { token });
  await returnToTab(page);
  await see(page, "You were signed out; nothing was saved");
});

test("a used confirmation link says that the address is confirmed, to anyone who opens it", async (t) => {
  const { access_token } = await gatebook.register("used@example.com", "Used");
  const link = await gatebook.mailedLink("used@example.com", "verify-email");
  await gatebook.must("POST", "verify-email", { token: access_token, body: { token: new URL(link).searchParams.get("token") } });
  const page = await visitor(t, gatebook);
  await page.goto(link);
  await heading(page, "Your address is confirmed");
});

test("a sixth mail in an hour is not promised", async (t) => {
  const page = await visitor(t, gatebook);
  for (let asked = 1; asked <= 6; asked++) {
    await page.goto("magic-link");
    await submit(page, { Email: "often@example.com" }, "Send the link");
    await see(page, asked <= 5 ? "it gets a sign-in link" : "this one may not be sent");
  }
});

test("an invitation that the mail server refuses, and one that has expired, are shown as such", async (t) => {
  const smtp = createServer((socket) => {
    socket.on("error", () => {}).write("220 test\r\n");
    createInterface(socket).on("error", () => {}).on("line", (line) => socket.write(line.startsWith("RCPT") ? "550 5.1.1 No such user\r\n" : "250 OK\r\n"));
  }).listen(0, "127.0.0.1").unref();
  await once(smtp, "listening");
  const server = await start({ SMTP_URL: `smtp://127.0.0.1:${smtp.address().port}`, INVITE_TTL: "15s" });
  const { access_token: token } = await server.register("bounce@example.com", "Bounce");
  await server.must("POST", "invitations", { token, body: { email: "typo@example.com" } });
  const page = await visitor(t, server);
  await signIn(page, "bounce@example.com", "team");
  await row(page, "invitations", "typo@example.com").getByText("Not delivered").waitFor();

  await until("the invitation to expire", async () => (await server.must("GET", "invitations?status=expired", { token })).total);
  await returnToTab(page);
  await press(page, "Invite again: typo@example.com");
  await row(page, "invitations", "Expires").waitFor();
  assert.equal(await row(page, "invitations", "typo@example.com").count(), 1);
});

test("recovery codes that are left, and organisations that block deleting the account, are shown", async (t) => {
  const owner = await gatebook.register("hidden@example.com", "Blocker");
  await gatebook.add(owner, "colleague@example.com", "member");
  const [code] = await enableMFA(gatebook, owner);
  const page = await visitor(t, gatebook);
  await page.goto("account");
  await giveCredentials(page, "hidden@example.com");
  await giveRecoveryCode(page, code);
  await see(page, "You own Blocker, which has other members");
  assert.equal(await page.getByRole("button", { name: "Delete account" }).count(), 0);
  await follow(page, "Security");
  await see(page, "9 recovery codes are left");
});

test("refusals are plain sentences", async (t) => {
  const person = await gatebook.register("words@example.com", "Words");
  const { secret } = await gatebook.must("POST", "mfa/setup", { token: person.access_token });
  await gatebook.must("POST", "mfa/verify", { token: person.access_token, body: { code: totp(secret) } });
  const page = await visitor(t, gatebook);
  await page.goto("forgot-password");
  await submit(page, { Email: "words" }, "Send the link");
  await seeErrorBeside(page, "Email address", /^Enter an address such as name@example.com.$/);

  await page.goto("login");
  await giveCredentials(page, "words@example.com");
  await until("the challenge to be void", async () => {
    await submit(dialog(page), { Code: totp(secret, 10) }, "Verify");
    await page.locator("dialog [aria-busy]").first().waitFor({ state: "detached" });
    return (await dialog(page).count()) === 0;
  });
  await see(page, "That took too long, or too many codes were wrong. Sign in again.");
});
