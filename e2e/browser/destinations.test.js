import assert from "node:assert/strict";
import { after, test } from "node:test";
import { visitor } from "./support/browser.js";
import { freePort, proxyTo, serve, startGatebook } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { follow, giveCredentials, heading, press, see } from "./support/steps.js";

const app = await serve((request, response) => {
  if (request.url === "/blind") response.writeHead(302, { Location: `${gatebook.url}/login?return_to=${app.url}/blind` }).end();
  else response.setHeader("Content-Type", "text/html").end("<h1>The app</h1>");
});
const gatebook = await startGatebook({ ALLOWED_ORIGINS: app.url });
after(() => Promise.all([gatebook.stop(), app.close()]));
await gatebook.register("way@example.com", "Way");

const loginFor = (target) => `login?return_to=${encodeURIComponent(target)}`;

test("return_to leads to allowed origins and own paths only", async (t) => {
  const page = await visitor(t, gatebook);
  await page.goto(loginFor(`${app.url}/orders?page=2#top`));
  await giveCredentials(page, "way@example.com");
  await page.waitForURL(`${app.url}/orders?page=2#top`);

  await page.context().clearCookies({ name: "gatebook_access_token" });
  for (let visit = 0; visit < 5; visit++) {
    await page.goto(loginFor("/team"));
    await heading(page, "Team");
  }

  const stranger = `127.0.0.1:${app.port}`; // The same test server, under an origin that is not allowed.
  for (const target of [
    `http://${stranger}`, `//${stranger}`, `/\\${stranger}`, `/\t/${stranger}`, `${app.url}@${stranger}`,
    "javascript:alert(1)", `blob:${app.url}/x`, "data:text/html,x", "http://",
  ]) {
    await page.goto(loginFor(target));
    await heading(page, "Account");
    assert.equal(page.url(), `${gatebook.url}/account`, target);
  }
});

test("an app that keeps sending the visitor back causes no loop", async (t) => {
  const page = await visitor(t, gatebook);
  await page.goto(`${app.url}/blind`);
  await giveCredentials(page, "way@example.com");
  await see(page, "that page sent you back");
});

test("a visitor at 127.0.0.1 is taken to the public URL", async (t) => {
  const page = await visitor(t, gatebook);
  await page.goto(`${gatebook.direct}/?return_to=team`, { waitUntil: "commit" });
  await page.waitForURL(`${gatebook.url}/login?return_to=team`);
  await giveCredentials(page, "way@example.com");
  await heading(page, "Team");
});

test("behind a port that the public URL does not name, the page says what to set", async (t) => {
  const proxy = await proxyTo(gatebook.direct);
  t.after(proxy.close);
  const page = await visitor(t, gatebook);
  await page.goto(proxy.url);
  await see(page, `set GATEBOOK_PUBLIC_URL to ${proxy.url}`);
  await inspect(page, "elsewhere");
  await follow(page, "Continue there");
  await heading(page, "Sign in");
});

test("the pages work under a proxy's path prefix", async (t) => {
  const port = await freePort();
  const proxy = await proxyTo(`http://127.0.0.1:${port}`, "/auth");
  const behind = await startGatebook({ PUBLIC_URL: `${proxy.url}/auth` }, port);
  await behind.register("prefix@example.com", "Prefix");
  const page = await visitor(t, behind);
  t.after(() => Promise.all([behind.stop(), proxy.close()]));
  await page.goto("team/");
  await giveCredentials(page, "prefix@example.com");
  await heading(page, "Team");
  assert.equal(page.url(), `${proxy.url}/auth/team`);

  for (const path of ["docs", "docs/"]) {
    await page.goto(path);
    await page.getByText("/healthz", { exact: true }).click();
    await press(page, "Try it out");
    const [answer] = await Promise.all([page.waitForResponse(/healthz$/), press(page, "Execute")]);
    assert.deepEqual([answer.url(), answer.status()], [`${proxy.url}/auth/healthz`, 200]);
  }
});
