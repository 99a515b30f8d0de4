// Requests that fail, hang or lose their answers, and tabs that others have overtaken.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { fail, faulty, hang, loseAnswer, returnToTab } from "./support/faults.js";
import { password, startGatebook } from "./support/gatebook.js";
import { dialog, field, giveCredentials, heading, press, row, see, signIn, submit, totp } from "./support/steps.js";

const gatebook = await startGatebook();
after(gatebook.stop);

async function owner(t, name, target) {
  const account = await gatebook.register(`${name}@example.com`, `Org of ${name}`);
  const page = await visitor(t, gatebook, faulty);
  await signIn(page, account.user.email, target);
  return { page, account, token: account.access_token };
}

async function enterCode(page) {
  await press(page, "Set up");
  await submit(dialog(page), { Code: totp(await dialog(page).locator("code").textContent()) }, "Turn on");
}

test("a removal that worked is reported as done, even if the list cannot be read again", async (t) => {
  const { page, account } = await owner(t, "reload", "team");
  await gatebook.add(account, "leaver@example.com", "member", "Leaver");
  await returnToTab(page);
  await press(page, "Remove: Leaver");
  const mend = await fail(page, "GET", "members");
  await press(dialog(page), "Remove");
  await see(page, "Leaver is removed.");
  await see(page, "This part could not be loaded.");
  assert.equal(await row(page, "members", "Leaver").count(), 0);
  await mend();
  await press(page, "Try again");
  await row(page, "members", "reload@example.com").waitFor();
});

test("a lost answer to turning MFA on shows it as on, and says how to get codes", async (t) => {
  const { page } = await owner(t, "lost", "security");
  await loseAnswer(page, "POST", "mfa/verify");
  await enterCode(page);
  await see(page, "your recovery codes did not arrive");
  await row(page, "mfa", "New recovery codes").getByText("On", { exact: true }).waitFor();
});

test("a lost answer is called neither a success nor a failure, and the page shows what is true", async (t) => {
  const { page } = await owner(t, "unsure", "team");
  await loseAnswer(page, "POST", "invitations");
  await press(page, "Invite someone");
  await submit(dialog(page), { Email: "maybe@example.com" }, "Send invitation");
  await see(page, "may or may not have gone through");
  await row(page, "invitations", "maybe@example.com").waitFor();
});

test("without a connection a dialog keeps what was typed", async (t) => {
  const { page } = await owner(t, "offline", "team");
  await press(page, "Invite someone");
  await page.context().setOffline(true);
  await submit(dialog(page), { Email: "later@example.com" }, "Send invitation");
  await see(dialog(page), "The server cannot be reached");
  await page.context().setOffline(false);
  await press(page, "Send invitation");
  await row(page, "invitations", "later@example.com").waitFor();
});

test("a secret outlasts a double click, Escape, a switch in another tab and the end of the session", async (t) => {
  const { page, token } = await owner(t, "secret", "security");
  const other = await gatebook.must("POST", "orgs", { token, body: { name: "Elsewhere" } });
  await press(page, "Create an API key");
  await field(page, "Key name").fill("Twice");
  await dialog(page).getByRole("button", { name: "Create" }).dblclick({ delay: 150 });
  const shown = dialog(page, "Save your API key");
  const key = await shown.locator("code").textContent();
  for (const stray of ["Enter", "Escape", "Escape", "Escape"]) await page.keyboard.press(stray);

  await page.request.post("api/v1/auth/org/switch", { data: { org_id: other.id } });
  await returnToTab(page);
  await see(page, "You are now in Elsewhere");
  await page.request.post("api/v1/auth/logout");
  await Promise.all([page.waitForResponse(/refresh$/), returnToTab(page)]);
  assert.equal(await shown.locator("code").textContent(), key);
  await press(shown, "Done");
  await see(page, "You were signed out.");
  assert.equal((await gatebook.must("GET", "api-keys", { token })).total, 1);
});

test("saving a department leaves alone a name that was saved elsewhere", async (t) => {
  const { page, token } = await owner(t, "stale");
  await gatebook.must("PUT", "me", { token, body: { name: "Saved Elsewhere" } });
  await submit(page, { Department: "Research" }, "Save profile");
  await see(page, "Your profile is saved.");
  const { name, department } = await gatebook.must("GET", "me", { token });
  assert.deepEqual([name, department], ["Saved Elsewhere", "Research"]);
  await page.waitForFunction(() => document.querySelector("[name=name]").value === "Saved Elsewhere");
});

test("the export never downloads the account that another window signed in to", async (t) => {
  const { page } = await owner(t, "first");
  await gatebook.register("second@example.com", "Second");
  await page.getByRole("button", { name: "Export my data" }).waitFor();
  await page.request.post("api/v1/auth/login", { data: { email: "second@example.com", password }, headers: { "Token-Delivery": "cookie" } });
  const exports = [];
  page.on("request", (request) => request.url().endsWith("me/export") && exports.push(request.url()));
  await press(page, "Export my data");
  await see(page, "Another window changed the account");
  await row(page, "address", "second@example.com").waitFor();
  assert.deepEqual(exports, []);
});

test("a demoted admin loses the controls on a refusal, and a promoted one gets them on returning", async (t) => {
  const boss = await gatebook.register("boss@example.com", "Boss");
  const { user } = await gatebook.add(boss, "deputy@example.com", "admin");
  await gatebook.add(boss, "staff@example.com", "member", "Staff");
  const make = (role) => gatebook.must("PATCH", `members/${user.id}`, { token: boss.access_token, body: { role } });
  const page = await visitor(t, gatebook);
  await signIn(page, user.email, "team");
  await press(page, "Remove: Staff");
  await dialog(page).waitFor();
  await make("member");
  await press(dialog(page), "Remove");
  await see(page, "Your role does not allow this.");
  await row(page, "org", "Leave organisation").waitFor();
  assert.equal(await page.getByRole("button", { name: /Remove|Invite|Rename/ }).or(page.getByRole("link", { name: "History" })).count(), 0);
  await make("admin");
  await returnToTab(page);
  await page.getByRole("button", { name: "Remove: Staff" }).waitFor();
});

test("a button that reads before it asks renews an expired token, and a refusal there redraws too", async (t) => {
  const boss = await gatebook.register("chief@example.com", "Chief");
  const { user } = await gatebook.add(boss, "vice@example.com", "admin");
  await gatebook.add(boss, "hand@example.com", "member", "Hand");
  const page = await visitor(t, gatebook);
  await signIn(page, user.email, "team");
  await row(page, "members", "Hand").waitFor();
  await page.context().clearCookies({ name: "gatebook_access_token" });
  await press(page, "Remove: Hand");
  await press(dialog(page), "Cancel");
  await gatebook.must("PATCH", `members/${user.id}`, { token: boss.access_token, body: { role: "member" } });
  await press(page, "Remove: Hand");
  await see(page, "Your role does not allow this.");
  await page.getByRole("button", { name: "Remove: Hand" }).waitFor({ state: "detached" });
});

test("a magic link whose answer was lost leads on if it worked", async (t) => {
  await gatebook.registerVerified("worked@example.com", "Worked");
  await gatebook.must("POST", "magic-link", { body: { email: "worked@example.com" } });
  const page = await visitor(t, gatebook, faulty);
  await page.goto(await gatebook.mailedLink("worked@example.com", "magic-link"));
  const mend = await loseAnswer(page, "POST", "magic-link/verify");
  await press(page, "Sign in");
  await see(page, "No answer came");
  await mend();
  await press(page, "Sign in");
  await press(page, "Continue");
  await heading(page, "Account");
});

test("a session that ended elsewhere leaves the list on returning", async (t) => {
  const { page, token } = await owner(t, "sessions", "security");
  await page.getByRole("button", { name: "End session" }).waitFor();
  await gatebook.must("POST", "logout", { token });
  await returnToTab(page);
  await page.getByRole("button", { name: "End session" }).waitFor({ state: "detached" });
  await row(page, "sessions", "This device").waitFor();
});

for (const [state, breakIt] of [
  ["is loading", (page) => hang(page, "GET", "me")],
  ["has failed to load", (page) => fail(page, "GET", "me")],
]) {
  test(`signing out works while a page ${state}`, async (t) => {
    const { page } = await owner(t, state.replaceAll(" ", "-"));
    await breakIt(page);
    await page.goto("team");
    await Promise.all([page.waitForResponse((response) => response.url().endsWith("auth/logout") && response.ok()), press(page, "Sign out")]);
    await heading(page, "Sign in");
  });
}

test("a sign-out that the server did not confirm says so", async (t) => {
  const { page } = await owner(t, "staying");
  const mend = await fail(page, "POST", "logout");
  await press(page, "Sign out");
  await heading(page, "You may still be signed in");
  await mend();
  await press(page, "Try again");
  await heading(page, "Sign in");
});

test("Cancel closes a dialog whose request hangs, and a secret that still comes is shown", async (t) => {
  const { page } = await owner(t, "cancel", "security");
  const { arrived, release } = await hang(page, "POST", "api-keys");
  await press(page, "Create an API key");
  await submit(dialog(page), { "Key name": "Slow" }, "Create");
  await arrived;
  await press(page, "Cancel");
  await see(page, "The server has not answered yet");
  assert.equal(await dialog(page).count(), 0);
  release();
  await dialog(page, "Save your API key").waitFor();
});

test("what is cancelled before it was sent is never sent", async (t) => {
  const { page, token } = await owner(t, "unsent", "team");
  await press(page, "Rename");
  const { arrived, release } = await hang(page, "GET", "me");
  await submit(dialog(page), { "Organisation name": "Never" }, "Save");
  await arrived;
  await press(page, "Cancel");
  release();
  await page.locator("[aria-busy]").first().waitFor({ state: "detached" });
  assert.equal((await gatebook.must("GET", "org", { token })).name, "Org of unsent");
});

test("a request that hangs times out", async (t) => {
  await gatebook.register("slow@example.com", "Slow");
  const page = await visitor(t, gatebook, faulty);
  await page.clock.install();
  const { arrived, release } = await hang(page, "POST", "login");
  await page.goto("login");
  await giveCredentials(page, "slow@example.com");
  await arrived;
  await page.clock.fastForward(15_000);
  await see(page, "No answer came from the server");
  release();
  await press(page, "Sign in");
  await heading(page, "Account");
});

test("one list that fails leaves the rest of its page working", async (t) => {
  const { page } = await owner(t, "alone");
  await fail(page, "GET", "passkeys");
  await page.goto("security");
  await see(page.getByRole("region", { name: "Passkeys" }), "This part could not be loaded.");
  await row(page, "sessions", "This device").waitFor();
  await enterCode(page);
  await press(page, "Done");
  await see(page, "10 recovery codes are left");
});
