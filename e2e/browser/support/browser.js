// Opens Chromium tabs that fail their test on any console, script or CSP error.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";

const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);
const refusedByAPI = (message) => /status of 4\d\d/.test(message.text()) && message.location().url.includes("/api/v1/auth/");

export const desktop = { width: 1200, height: 800 };
let browser;

before(async () => {
  assert.ok(executablePath, "Install Chromium, or name its program in CHROMIUM.");
  // No name but localhost resolves, so a test cannot reach another host.
  browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"] });
});
after(() => browser?.close());

/** Returns a tab of a new visitor, with cookies of their own. */
export async function visitor(t, gatebook, options = {}) {
  const context = await browser.newContext({ baseURL: `${gatebook.url}/`, viewport: desktop, locale: "en-GB", timezoneId: "Europe/Berlin", ...options });
  context.setDefaultTimeout(Number(process.env.TIMEOUT ?? 60_000));
  const errors = [];
  context.on("console", (message) => message.type() === "error" && !refusedByAPI(message) && errors.push(`${message.text()} at ${message.location().url}`));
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
