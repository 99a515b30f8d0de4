// The application's events and the proof on the history page, and the access review.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { faulty, returnToTab } from "./support/faults.js";
import { startGatebook } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { dialog, downloaded, follow, press, row, see, signIn, submit } from "./support/steps.js";

const operator = "o".repeat(32);
const gatebook = await startGatebook({ ADMIN_TOKENS: `backend:audit:${operator}` });
after(() => gatebook.stop());

test("the history shows the application's events as text, and hands out its proof", async (t) => {
  const { user, org } = await gatebook.register("proof@example.com", "Proof");
  const events = [{ action: "invoice.exported", actor_id: user.id, target: "<b>Invoice 7</b>", metadata: { digest: "f".repeat(120) } }];
  await gatebook.must("POST", `../admin/orgs/${org.id}/audit`, { token: operator, body: { events } });
  const page = await visitor(t, gatebook, faulty);
  await signIn(page, "proof@example.com", "history");
  await page.locator("[name=type]").selectOption("app.*");
  await page.locator('[data-type="org.created"]').waitFor({ state: "detached" });
  await see(page, "Target: <b>Invoice 7</b>");

  const accounts = page.getByRole("checkbox", { name: /failed sign-ins/ });
  await Promise.all([page.waitForResponse(/audit\?.*include=account/), accounts.check()]);
  await page.reload();
  assert.ok(await accounts.isChecked());
  await accounts.uncheck();
  await page.waitForURL((url) => !url.searchParams.has("include"));

  assert.equal(await downloaded(page, "Save checkpoint"), await page.locator("#proof code").textContent());
  assert.match(await downloaded(page, "Download evidence"), /^PK.*events\.jsonl/s);
  await inspect(page, "history-proof");

  await page.route("**/ledger/checkpoint", (route) => route.fulfill({ status: 409, json: { code: "LEDGER_CONTRADICTED" } }));
  await returnToTab(page);
  await see(page.locator("#proof"), "differs from what was signed");
});

test("an admin reviews who has access, and signs that off", async (t) => {
  const owner = await gatebook.register("review@example.com", "Review");
  const clerk = await gatebook.add(owner, "clerk@example.com", "manager", "Clerk");
  await gatebook.must("POST", "api-keys", { token: clerk.access_token, body: { name: "Reports" } });
  await gatebook.must("POST", "org/service-accounts", { token: owner.access_token, body: { name: "SIEM", permissions: ["audit:read"] } });
  const { position } = await gatebook.must("GET", "access-review", { token: owner.access_token });
  const page = await visitor(t, gatebook);
  await signIn(page, "review@example.com");
  await follow(page, "Review");
  await row(page, "review_members", "Clerk").getByText("No second step").waitFor();
  await row(page, "review_keys", "Reports").getByText("members:invite").waitFor();
  await row(page, "review_services", "SIEM").waitFor();
  assert.match(await downloaded(page, "Download CSV"), /api_key,.*,Reports,manager/);

  await press(page, "Sign off this review");
  await submit(dialog(page), { Note: "All as it should be" }, "Sign off");
  await row(page, "sign_offs", "All as it should be").waitFor();
  await inspect(page, "access-review");
  const { access_reviews: [signed] } = await gatebook.must("GET", "access-reviews", { token: owner.access_token });
  assert.ok(signed.position > position);
});
