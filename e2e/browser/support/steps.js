// What a visitor does, by the names that they see.
import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { readFile } from "node:fs/promises";
import { password } from "./gatebook.js";

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();
export const follow = (scope, name) => scope.getByRole("link", { name, exact: true }).click();
export const see = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();
export const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
export const dialog = (page, name) => page.getByRole("dialog", { name });
export const field = (scope, label) => scope.getByLabel(label).filter({ visible: true });
export const row = (page, list, text) => page.locator(`#${list} > li`).filter({ hasText: text });

/** Fills fields by the start of their labels, and presses the button. */
export async function submit(scope, values, button) {
  for (const [label, value] of Object.entries(values)) await field(scope, new RegExp(`^\\s*${label}`)).fill(value);
  await press(scope, button);
}

export const giveCredentials = (page, email, secret = password) => submit(page, { "Email address": email, Password: secret }, "Sign in");

export async function signIn(page, email, target = "account") {
  await page.goto(`login?return_to=${target}`);
  await giveCredentials(page, email);
  await heading(page, target[0].toUpperCase() + target.slice(1));
}

export async function signOut(page) {
  await press(page, "Sign out");
  await heading(page, "Sign in");
}

/** Asserts that the field is marked, has the focus, and is described by the error. */
export async function seeErrorBeside(scope, label, pattern) {
  const input = field(scope, label).and(scope.locator("[aria-invalid=true]:focus"));
  const description = await input.evaluate((element) => document.getElementById(element.getAttribute("aria-describedby").split(" ")[0]).textContent);
  assert.match(description, pattern);
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFile(await download.path(), "utf8");
}

/** The authenticator's code, `ahead` steps from now: each step's code works only once. */
export function totp(secret, ahead = 0) {
  const bits = [...secret].map((letter) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(letter).toString(2).padStart(5, "0")).join("");
  const step = Buffer.alloc(8);
  step.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000) + ahead));
  const digest = createHmac("sha1", Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)))).update(step).digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

/** Turns MFA on through the API, and returns the recovery codes. */
export async function enableMFA(gatebook, { access_token: token }) {
  const { secret } = await gatebook.must("POST", "mfa/setup", { token });
  return (await gatebook.must("POST", "mfa/verify", { token, body: { code: totp(secret) } })).recovery_codes;
}

export async function giveRecoveryCode(page, code, title = "Two-step verification") {
  await dialog(page, title).getByRole("checkbox").check();
  await dialog(page, title).getByRole("textbox").fill(code);
  await press(dialog(page, title), "Verify");
}

/** The binary's clock cannot be moved, so this answers for it: the route refuses until the tab has a new session. */
export async function makeSignInOld(page, path) {
  const sessionOf = (cookies) => JSON.parse(Buffer.from(cookies.find(({ name }) => name === "gatebook_access_token").value.split(".")[1], "base64url")).sid;
  const old = sessionOf(await page.context().cookies());
  await page.route(`**/api/v1/auth/${path}`, async (route) => {
    if (sessionOf(await page.context().cookies()) !== old) return route.continue();
    return route.fulfill({ status: 403, json: { code: "REAUTHENTICATION_REQUIRED", detail: "Sign in again to do this." } });
  });
}
