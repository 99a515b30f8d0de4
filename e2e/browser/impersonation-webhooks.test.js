// What the console and the members' pages share: impersonation and webhooks.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { controls, readable, startWithOperators } from "./support/console.js";
import { returnToTab } from "./support/faults.js";
import { serve, until } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { dialog, follow, heading, press, row, see, seeErrorBeside, signIn, submit } from "./support/steps.js";

const received = [];
let status = 204;
const receiver = await serve((request, response) => {
  received.push(request.url);
  response.writeHead(status).end();
});
const gatebook = await startWithOperators({ IMPERSONATION: "on", OUTBOUND_ALLOW: "127.0.0.1" });
after(() => Promise.all([gatebook.stop(), receiver.close()]));

test("support impersonates an admin, can change nobody's access, and the organisation sees why and can forbid it", async (t) => {
  const ada = await gatebook.register("ada@example.com", "Northwind", "Ada");
  await gatebook.add(ada, "ben@example.com", "member", "Ben");
  const client = await gatebook.operate("POST", "clients", { name: "Shop", orgs: "any", redirect_uris: [`${receiver.url}/callback`] });
  const page = await gatebook.open(t, `view=users&id=${ada.user.id}`, { scope: "support" });
  const reason = "Ticket 7 <b>cannot see the team</b>";
  await press(page, "Impersonate: Northwind");
  await submit(dialog(page), { Reason: reason }, "Get a link");
  const link = await dialog(page, "Your link to Ada").locator("code").textContent();
  await inspect(page, "console-impersonate");
  await press(page, "Open here");
  await heading(page, "Account");
  await inspect(page, "impersonated");

  const banner = "support-desk, you are impersonating Ada (ada@example.com) in Northwind.";
  for (const [name, offered] of [["account", []], ["security", []], ["team", ["Rename"]], ["access", []], ["single-sign-on", []], ["webhooks", []]]) {
    await page.goto(name);
    await see(page, banner);
    assert.deepEqual(await controls(page), offered, name);
    assert.equal(await page.locator("main .alert").count(), 0, name);
  }
  await page.goto(`oauth/authorize?${new URLSearchParams({ client_id: client.client_id, redirect_uri: `${receiver.url}/callback`, response_type: "code", scope: "openid" })}`);
  await see(page, "This cannot be done while impersonating someone.");
  assert.deepEqual(await page.locator("main button").allTextContents(), ["Deny"]);
  await see(page, banner);
  await press(page, "Deny");
  await until("the refusal", () => received.some((url) => url.includes("error=access_denied")));
  await page.goto("account");
  await follow(page, "End impersonation");
  await heading(page, "Overview");
  await page.goto(link);
  await see(page, "This link has been used, has expired or is no longer allowed.");

  await page.goto((await gatebook.operate("POST", `users/${ada.user.id}/impersonate`, { org_id: ada.org.id, reason: "Again" })).url);
  await heading(page, "Account");
  const admin = await visitor(t, gatebook);
  await signIn(admin, "ada@example.com", "history");
  await see(admin, `Reason: ${reason}`);
  await follow(admin, "Access");
  await press(admin, "Turn off: Allow support to sign in as a member");
  await press(dialog(admin), "Turn off");
  await see(admin, "The policy is saved.");
  await returnToTab(page);
  await heading(page, "Sign in");
  await page.goto(`console?view=users&id=${ada.user.id}`);
  await see(page, "Its policy forbids impersonation");
  assert.ok(!(await controls(page)).includes("Impersonate"));
});

async function addEndpoint(page, url) {
  await submit(dialog(page), { URL: url }, "Add");
  const secret = await dialog(page, "Save the signing secret").locator(".secret").textContent();
  assert.match(secret, /^whsec_/);
  await press(dialog(page), "Done");
  assert.ok(!(await readable(page)).includes(secret));
}

test("an admin adds an endpoint, tests it, pauses it and deletes it", async (t) => {
  await gatebook.register("siem@example.com", "Siem");
  const page = await visitor(t, gatebook);
  await signIn(page, "siem@example.com", "webhooks");
  const url = `http://127.0.0.1:${receiver.port}/siem?q=<b>`;
  await press(page, "Add an endpoint");
  await submit(dialog(page), { URL: "javascript:alert(1)" }, "Add");
  await seeErrorBeside(page, "URL", /HTTPS URL/);
  await addEndpoint(page, url);
  const endpoint = row(page, "endpoints", "/siem");
  const act = (name) => endpoint.getByRole("button", { name }).click();
  await act("Send a test");
  await see(page, "The test arrived: HTTP 204");
  status = 500;
  await act("Send a test");
  await see(page, "The test failed: HTTP 500");
  status = 204;
  assert.equal(await endpoint.locator("a, b").count(), 0);
  await inspect(page, "webhooks");
  await act("Pause");
  await see(endpoint, "Paused");
  await act("Edit");
  await submit(dialog(page), { "Event types": "org.renamed, org.member_added" }, "Save");
  await see(endpoint, "org.renamed");
  await act("Edit");
  await submit(dialog(page), { "Event types": "" }, "Save");
  await see(endpoint, "All events");
  await act("New secret");
  await press(dialog(page), "Replace");
  await press(dialog(page, "Save the signing secret"), "Done");
  await act("Delete");
  await press(dialog(page), "Delete");
  await see(page, "There are no endpoints.");
});

test("the operator's endpoint is tested in the console, which shows when it fails", async (t) => {
  const page = await gatebook.open(t, "view=webhooks");
  await press(page, "Add an endpoint");
  await addEndpoint(page, `http://127.0.0.1:${receiver.port}/mirror`);
  await page.getByRole("button", { name: "Send a test" }).click();
  await see(page, "The test arrived");
  assert.ok(received.includes("/mirror"));
  status = 503;
  await gatebook.operate("POST", "orgs", { name: "Unheard", owner_email: null });
  await until("a failure", async () => (await gatebook.operate("GET", "overview")).webhooks.failing);
  await returnToTab(page);
  await see(page, "HTTP 503");
  await inspect(page, "console-webhooks");
  await follow(page, "Overview");
  await see(page, "1 failing");
});
