// Opens Chromium tabs that fail their test on any console, script or CSP error.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before } from "node:test";
import { chromium, firefox } from "playwright-core";

const onPath = (...names) => process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
const inFirefox = process.env.ENGINE === "firefox";
const executablePath = inFirefox ? process.env.FIREFOX ?? onPath("firefox-esr", "firefox") : process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
const refusedByAPI = (message) => /status of 4\d\d/.test(message.text()) && /\/(api\/v1\/auth|console)\//.test(message.location().url);

export const desktop = { width: 1200, height: 800 };
let browser;

before(async () => {
  assert.ok(executablePath, "Install the browser, or name its program in CHROMIUM or FIREFOX.");
  // No name but localhost resolves, so a test cannot reach another host.
  // Playwright 1.66 sends a command that Firefox ESR 153 does not know, so package.json stays at 1.64.
  if (inFirefox) browser = await firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs: { "network.dns.forceResolve": "127.0.0.1" } });
  else browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"] });
});
after(() => browser?.close());

/** Returns a tab of a new visitor, with cookies of their own. `expected` matches console errors that the test causes. */
export async function visitor(t, gatebook, { expected, ...options } = {}) {
  const context = await browser.newContext({ baseURL: `${gatebook.url}/`, viewport: desktop, locale: "en-GB", timezoneId: "Europe/Berlin", ...options });
  context.setDefaultTimeout(Number(process.env.TIMEOUT ?? 60_000));
  const errors = [];
  context.on("console", (message) => message.type() === "error" && !refusedByAPI(message) && !expected?.test(message.text()) && errors.push(`${message.text()} at ${message.location().url}`));
  context.on("weberror", (failure) => errors.push(failure.error().stack));
  context.on("dialog", (dialog) => errors.push(`a script opened “${dialog.message()}”`) && dialog.dismiss());
  context.on("request", (request) => {
    if (request.headers().referer?.includes("token=")) errors.push(`a token is in the referrer of ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return context.newPage();
}
