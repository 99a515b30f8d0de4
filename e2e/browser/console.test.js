// The operator's console: getting in, each view, and what each scope is offered.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { controls, readable, startWithOperators, tokens } from "./support/console.js";
import { returnToTab } from "./support/faults.js";
import { freePort, password, proxyTo, startGatebook, until } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { dialog, enableMFA, field, follow, heading, press, row, see, seeErrorBeside, submit } from "./support/steps.js";

const refused = new Set(["stuck@example.com", "bounce@example.com"]);
const smtp = createServer((socket) => {
  let inBody = false;
  socket.on("error", () => {}).write("220 test\r\n");
  createInterface(socket).on("error", () => {}).on("line", (line) => {
    if (inBody && line !== ".") return;
    inBody = line === "DATA";
    socket.write(inBody ? "354 Go on\r\n" : refused.has(line.match(/^RCPT TO:<(.*)>/)?.[1]) ? "550 5.1.1 No such user\r\n" : "250 OK\r\n");
  });
}).listen(0, "127.0.0.1").unref();
await once(smtp, "listening");
const gatebook = await startWithOperators({ SMTP_URL: `smtp://127.0.0.1:${smtp.address().port}`, RATE_LIMITS: "login=1000" });
after(gatebook.stop);

const { operate } = gatebook;
const mailTo = (email, status) => until(`${status} mail`, async () => (await operate("GET", `mail?status=${status}&search=${email}`)).total);
const logIn = (email, secret = password) => gatebook.call("POST", "login", { body: { email, password: secret } });

async function customer(email, name, more = {}) {
  const org = await operate("POST", "orgs", { name, owner_email: null });
  return { org, user: await operate("POST", "users", { email, name: email.split("@")[0], org_id: org.id, password, ...more }) };
}

test("a link opens the console once, on a new installation without tokens and under a path prefix", async (t) => {
  const port = await freePort();
  const proxy = await proxyTo(`http://127.0.0.1:${port}`, "/auth");
  const fresh = await startGatebook({ PUBLIC_URL: `${proxy.url}/auth` }, port);
  const page = await visitor(t, fresh, { locale: "de-DE" });
  t.after(() => Promise.all([fresh.stop(), proxy.close()]));
  const link = fresh.command(["console"]).trim();
  await page.goto(link);
  await heading(page, "Overview");
  await see(page, "None on any day");
  assert.equal(page.url(), `${proxy.url}/auth/console`);
  const [cookie, ...others] = await page.context().cookies();
  assert.deepEqual([cookie.httpOnly, cookie.sameSite, cookie.path, others], [true, "Strict", "/auth/console", []]);
  for (const secret of [link.split("#link=")[1], cookie.value]) assert.ok(!(await readable(page)).includes(secret));
  await follow(page, "Users");
  await see(page, "There are no users yet.");

  await press(page, "Sign out");
  await heading(page, "Sign in to the console");
  await page.goto(link);
  await see(page, "This link has been used or has expired.");
  await inspect(page, "console-sign-in");
  assert.doesNotMatch(await (await fetch(`${fresh.direct}/login`)).text(), /console_sign_in/);
});

test("a token is kept nowhere, and a session that ends leads back to the form", async (t) => {
  const page = await visitor(t, gatebook);
  await page.goto("console?view=orgs");
  await submit(page, { "Operator token": "not-a-token" }, "Sign in");
  await seeErrorBeside(page, "Operator token", /not the secret/);
  await submit(page, { "Operator token": tokens.support }, "Sign in");
  await see(page, "support-desk · scope support");
  await heading(page, "Organisations");
  assert.ok(!(await readable(page)).includes(tokens.support));
  await page.context().clearCookies();
  await returnToTab(page);
  await see(page, "The console’s session has ended.");
});

test("a user's page says why they cannot sign in, and each remedy works", async (t) => {
  const { org, user } = await customer("stuck@example.com", "Stuck Ltd");
  await enableMFA(gatebook, await logIn(user.email));
  for (let guess = 0; guess < 10; guess++) await logIn(user.email, "Wrong-horse-1");
  await operate("PATCH", `users/${user.id}`, { is_active: false });
  await operate("PATCH", `orgs/${org.id}`, { is_active: false });
  await mailTo(user.email, "failed");

  const page = await gatebook.open(t, "view=users");
  await field(page, "Search by address or name").fill("TUCK@");
  await page.waitForURL(/all_users.search=TUCK/);
  await follow(page, "stuck");
  for (const text of ["They cannot sign in.", "Locked until", "Wrong password", "No such user", "The address is not verified"]) await see(page, text);
  await inspect(page, "console-user");
  for (const remedy of ["Reactivate the account", "Reactivate the organisation: Stuck Ltd", "Unlock"]) {
    await press(page, remedy);
    await page.getByRole("button", { name: remedy }).waitFor({ state: "detached" });
  }
  await see(page, "Nothing blocks the account.");
  for (const [remedy, confirmation] of [["Turn it off", "Turn off"], ["Mark as verified", "Mark as verified"], ["Mail a reset link", "Mail a reset link"], ["End all sessions", "End all sessions"]]) {
    await press(page, remedy);
    await press(dialog(page), confirmation);
    await dialog(page).waitFor({ state: "detached" });
  }
  assert.ok((await logIn(user.email)).access_token);

  await operate("DELETE", `orgs/${org.id}`);
  await operate("POST", "orgs", { name: "New home", owner_email: null });
  await returnToTab(page);
  await press(row(page, "obstacles", "They are in no organisation"), "Add to an organisation");
  await field(dialog(page), "Search by name").fill("new home");
  await see(dialog(page), "Found: 1.");
  await press(dialog(page), "Add");
  await row(page, "memberships", "New home").waitFor();

  await press(page, "Edit: stuck@example.com");
  await submit(dialog(page), { "Email address": "free@example.com" }, "Save");
  await row(page, "account", "free@example.com").getByText("Unverified").waitFor();
  await press(page, "Erase");
  await submit(dialog(page), { Type: "free@example.com" }, "Erase");
  await see(page, "The account is erased.");
  await heading(page, "Users");
});

test("an organisation is made, billed and managed with its admins' own sections", async (t) => {
  await customer("joiner@example.com", "Elsewhere");
  const page = await gatebook.open(t, "view=orgs");
  await press(page, "Create an organisation");
  await submit(dialog(page), { Name: "Northwind" }, "Create");
  await press(page, "Change: Plan");
  await field(dialog(page), "Plan").selectOption("team");
  await press(dialog(page), "Save");
  await press(page, "Change: Seats");
  await submit(dialog(page), { Seats: "7" }, "Save");
  await see(page, "Seats used: 0 of 7");
  await press(page, "Edit: External id and metadata");
  await submit(dialog(page), { "External id": "cus_1", Metadata: "{" }, "Save");
  await seeErrorBeside(page, /^Metadata/, /JSON/);
  await submit(dialog(page), { Metadata: '{"tier": "gold"}' }, "Save");
  await see(page, "External id: cus_1");
  await inspect(page, "console-org");
  const [made] = (await operate("GET", "orgs?external_id=cus_1")).orgs;
  assert.deepEqual([made.plan, made.seat_limit, made.metadata], ["team", 7, { tier: "gold" }]);

  await follow(page, "Members");
  await press(page, "Add an existing user");
  await field(dialog(page), "Search by address").fill("joiner@");
  await see(dialog(page), "Found: 1.");
  await press(dialog(page), "Add");
  await press(page, "Change role: joiner");
  await field(dialog(page), /^Role/).selectOption("admin");
  await press(dialog(page), "Save");
  await row(page, "members", "joiner").getByText("Admin").waitFor();
  await page.getByRole("button", { name: /^Invite/ }).click();
  await field(dialog(page), "Email address").fill("invited@example.com");
  await dialog(page).locator("[type=submit]").click();
  await row(page, "invitations", "invited@example.com").waitFor();
  await inspect(page, "console-members");

  await follow(page, "Single sign-on");
  await page.getByRole("button", { name: /Add a domain/ }).click();
  await field(dialog(page), "Domain").fill("northwind.example.com");
  await dialog(page).locator("[type=submit]").click();
  await row(page, "domains", "northwind.example.com").getByText("Verified").waitFor();
  await follow(page, "Policy and roles");
  await press(page, "Turn on: Require two-step verification");
  await see(dialog(page), "joiner@example.com");
  await press(dialog(page), "Turn on");
  await see(page, "The policy is saved.");
  assert.equal(await row(page, "policy", "Allow support").getByRole("button").count(), 0);
  await follow(page, "Summary");
  await press(page, "Name an owner");
  await field(dialog(page), "New owner").selectOption({ label: "joiner (joiner@example.com)" });
  await press(dialog(page), "Save");
  await follow(page, "joiner");
  await see(page, "Northwind requires two-step verification");
  await page.goBack();
  await follow(page, "History");
  await see(page, "set the seats of Northwind to 7");
});

test("permissions, roles, resources and clients are managed, and a secret stays until Done", async (t) => {
  const page = await gatebook.open(t, "view=roles");
  await press(page, "Create a permission");
  await submit(dialog(page), { Name: "invoices:export", Description: "Export invoices" }, "Create");
  await row(page, "all_permissions", "Export invoices").waitFor();
  await press(page, "Create a role");
  await dialog(page).getByRole("checkbox", { name: "invoices:export" }).check();
  await submit(dialog(page), { Name: "Billing", Identifier: "billing" }, "Create");
  await row(page, "roles", "invoices:export").waitFor();
  await inspect(page, "console-roles");

  await follow(page, "OAuth");
  await press(page, "Add a resource");
  await field(dialog(page), "Who can use it").selectOption("any");
  await dialog(page).getByRole("checkbox", { name: "invoices:export" }).check();
  await submit(dialog(page), { URI: "https://api.example.com", Name: "Invoices" }, "Add");
  await press(dialog(page, "Save the client secret"), "Done");
  await press(page, "Add a client");
  await field(dialog(page), "Who can use it").selectOption("any");
  await submit(dialog(page), { Name: "Shop", "Redirect URIs(?! after)": "not-a-uri" }, "Add");
  await seeErrorBeside(page, /^Redirect URIs(?! after)/, /Not valid: must be/);
  await inspect(page, "console-new-client");
  await submit(dialog(page), { "Redirect URIs(?! after)": "https://shop.example.com/callback" }, "Add");
  const secret = (await dialog(page, "Save the client secret").locator(".secret").textContent()).split("client_secret=")[1];
  await page.keyboard.press("Escape");
  await press(dialog(page, "Save the client secret"), "Done");
  assert.ok(!(await readable(page)).includes(secret));
  await press(page, "Edit: Shop");
  await dialog(page).getByRole("checkbox", { name: "First party" }).check();
  await press(dialog(page), "Save");
  await row(page, "clients", "First party").waitFor();
  await inspect(page, "console-oauth");
});

test("the overview has charts and their table, and leads to failed mail, which can be sent again", async (t) => {
  const { org } = await customer("charted@example.com", "Charted");
  await operate("POST", `orgs/${org.id}/invitations`, { email: "bounce@example.com" });
  await mailTo("bounce@example.com", "failed");
  const page = await gatebook.open(t, "");
  await page.getByRole("img", { name: /^Sign-ups by day: [1-9]/ }).waitFor();
  await inspect(page, "console-overview");
  await page.getByText("The charts as a table").click();
  assert.equal(await page.getByRole("row").count(), 31);
  await follow(page.locator("#workers"), "Mail");
  await row(page, "deliveries", "bounce@example.com").getByText("No such user").waitFor();
  await inspect(page, "console-mail");
  refused.delete("bounce@example.com");
  await press(page, "Send again: invitation, bounce@example.com");
  await mailTo("bounce@example.com", "sent");
});

test("hostile text stays text in every view, where a scope is offered only what it may do", async (t) => {
  const hostile = `<img src=x onerror=alert(1)>"'${"W".repeat(80)}`;
  const notes = { external_id: hostile, metadata: { [hostile]: "<script>alert(2)</script>", url: "javascript:alert(3)" } };
  const { org, user } = await customer("hostile@example.com", hostile, { name: hostile, ...notes });
  await operate("PATCH", `orgs/${org.id}`, notes);
  await operate("POST", `orgs/${org.id}/invitations`, { email: "guest@example.com", name: hostile });
  await operate("POST", `orgs/${org.id}/connections`, { type: "oidc", name: hostile });
  await operate("PUT", "roles/hostile", { name: hostile, permissions: [] });
  await operate("POST", "clients", { name: hostile, orgs: "any", redirect_uris: ["https://app.example.com/%3Cimg%3E"] });

  const [ofUser, ofOrg] = [`view=users&id=${user.id}`, `view=orgs&id=${org.id}`];
  const page = await gatebook.open(t, ofUser, { scope: "read", viewport: { width: 360, height: 740 } });
  for (const query of [ofUser, "view=users", "view=orgs", "view=roles", "view=applications", ...["summary", "members", "sso", "access", "webhooks", "history"].map((tab) => `${ofOrg}&tab=${tab}`)]) {
    await page.goto(`console?${query}`);
    assert.deepEqual(await controls(page), [], query);
    await see(page, hostile);
    assert.equal(await page.locator("main :is(img, script, [href^=javascript])").count(), 0, query);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), query);
  }
  await page.goto("console?view=users&id=../session");
  await see(page, "The address has no valid id.");

  for (const [scope, onUser, onOrg] of [["support", ["End all sessions", "Deactivate"], []], ["billing", [], ["Change", "Deactivate"]]]) {
    const desk = await gatebook.open(t, ofUser, { scope });
    assert.deepEqual(await controls(desk), onUser);
    await desk.goto(`console?${ofOrg}`);
    assert.deepEqual(await controls(desk), onOrg);
  }
});
