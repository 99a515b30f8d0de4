// Walks through every page with the example theme: in German, and in a language whose every message is marked.
import assert from "node:assert/strict";
import { cp, mkdtemp, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { visitor } from "./support/browser.js";
import { password, startGatebook } from "./support/gatebook.js";
import { inspect } from "./support/inspect.js";
import { heading, totp } from "./support/steps.js";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

async function markedMessages(folder) {
  const files = (await readdir(folder)).filter((name) => name.endsWith(".en.json"));
  const all = Object.assign({}, ...(await Promise.all(files.map(async (name) => JSON.parse(await readFile(join(folder, name), "utf8"))))));
  return JSON.stringify(all, (_, text) => (typeof text === "string" ? `⟦${text}⟧` : text));
}

const theme = await mkdtemp(join(tmpdir(), "gatebook-theme-"));
await cp(inProject("examples/theme"), theme, { recursive: true });
await writeFile(join(theme, "messages/pages.nl.json"), await markedMessages(inProject("httpapi/pages/messages")));
await writeFile(join(theme, "messages/audit.nl.json"), await markedMessages(inProject("projections/audit/messages")));
const gatebook = await startGatebook({ THEME_DIR: theme, LANGUAGES: "en,de,es,nl", APP_NAME: "Brand", HOME_URL: "http://localhost:1/" });
after(() => Promise.all([gatebook.stop(), rm(theme, { recursive: true })]));

/** Calls `look` on every page and dialog. It finds controls without their words, which differ by language. */
async function tour(t, locale, name, look) {
  const email = (who) => `${who}.${locale}@example.com`.toLowerCase();
  const owner = await gatebook.register(email("owner"), name.org, name.owner);
  const token = owner.access_token;
  await gatebook.add(owner, email("manager"), "manager", name.manager);
  const { user: former } = await gatebook.add(owner, email("former"), "member", name.manager);
  await gatebook.must("DELETE", `members/${former.id}`, { token });
  await gatebook.must("POST", "invitations", { token, body: { email: email("invited") } });
  await gatebook.must("POST", "change-email", { token, body: { email: email("moving") } });
  await gatebook.must("POST", "api-keys", { token, body: { name: name.org } });
  await gatebook.must("POST", "org/domains", { token, body: { domain: "example.com" } });
  await gatebook.must("POST", "org/connections", { token, body: { type: "saml", name: name.role } });
  await gatebook.must("PUT", "roles/r13", { token, body: { name: name.role, permissions: ["audit:read"] } });
  await gatebook.must("POST", "org/service-accounts", { token, body: { name: name.role, permissions: ["audit:read"] } });

  const page = await visitor(t, gatebook, { locale, expected: /status of 404/ });
  const show = async (title) => {
    await page.waitForFunction(() => document.querySelector("h1") && !document.querySelector(".loading, form[aria-busy]"));
    await look(page, title);
  };
  const open = async (title, address = title) => {
    await page.goto(address);
    await show(title);
  };
  const mailed = async (who, route, to = route) => {
    await gatebook.must("POST", route, { body: { email: email(who) } });
    return gatebook.mailedLink(email(who), to);
  };
  const send = async (entries, scope = page) => {
    for (const [field, value] of Object.entries(entries)) await scope.locator(`[name=${field}]`).fill(value);
    await scope.locator("[type=submit]").click();
  };

  for (const title of ["register", "signup", "forgot-password", "magic-link"]) await open(title);
  await send({ email: email("nobody") });
  await page.locator(".address").waitFor();
  await show("sent");
  await open("not-found", "no/such/page");
  await open("reset-dead", "reset-password?token=x");
  await open("invitation-closed", "accept-invite?token=x");
  await open("accept-invite", await gatebook.mailedLink(email("invited"), "accept-invite"));
  await open("reset-password", await mailed("owner", "forgot-password", "reset-password"));
  await open("magic-link-use", await mailed("owner", "magic-link"));
  await open("no-org", await mailed("former", "magic-link"));
  await open("signup-returning", await mailed("former", "email-verification", "signup"));
  await open("login", "login?return_to=account");
  await send({ email: email("owner"), password: "wrong" });
  await page.locator(".ways").waitFor();
  await show("login-refused");
  await send({ password });
  await page.waitForURL("account");
  await open("verify-email", await gatebook.mailedLink(email("owner"), "verify-email"));

  const dialogs = {
    account: ["#address li:first-child button:last-child", ".card:has(#orgs) > .actions button"],
    team: [".heading button", "#members button:not(.danger)", "#members .danger", "#invitations .danger", "#org li:nth-child(2) button", "#org .danger"],
    access: ["#policy button", "#policy li:nth-child(3) button", "#roles button", "#roles .danger", ".card:has(#roles) > .actions button", "#services button"],
    "single-sign-on": [".card:has(#domains) > .actions button", "#connections > li > .actions .primary", ".card:has(#connections) > .actions button", ".card:has(#groups) > .actions button"],
    history: [],
    "access-review": [".card:has(#sign_offs) .primary"],
    security: [".card:has(#keys) > .actions button", "#keys button"],
  };
  for (const [title, openers] of Object.entries(dialogs)) {
    await open(title);
    for (const [index, opener] of openers.entries()) {
      await page.locator(opener).first().click();
      await page.locator("dialog[open]").waitFor();
      await show(`${title}-dialog-${index + 1}`);
      await page.keyboard.press("Escape");
    }
  }
  await page.locator("#mfa button").click();
  const secret = await page.locator("dialog code").textContent();
  await show("mfa-set-up");
  await send({ code: totp(secret) }, page.locator("dialog"));
  await page.locator("dialog .sheet .primary:enabled").waitFor();
  await show("recovery-codes");
  await page.locator("dialog .primary").click();
  await show("security-with-mfa");
}

test("with the example theme, in German, every page is accessible and fits a phone", (t) =>
  tour(t, "de-DE", { org: "Müller & Söhne Großhandel", owner: "Annika Brüggemann", manager: "Jörg Weißenberger", role: "Rechnungsprüfung" }, async (page, title) => {
    assert.equal(await page.locator("html").getAttribute("lang"), "de");
    assert.ok(await page.locator("img.logo").evaluate((logo) => logo.decode().then(() => logo.naturalWidth > 0)));
    await inspect(page, `de-${title}`);
  }));

test("no page has text from outside the message files", (t) =>
  tour(t, "nl", { org: "10", owner: "11", manager: "12", role: "13" }, async (page, title) => {
    const texts = await page.evaluate(() => {
      const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
      const found = [document.title];
      // Dates, values, single lines of a message, and the names of languages and units, which Intl gives.
      while (walker.nextNode()) if (!walker.currentNode.parentElement.closest("noscript, .day, time, code, .guides li, [name=locale], [name^=session_]")) found.push(walker.currentNode.data);
      for (const name of ["aria-label", "placeholder", "alt", "label", "title"]) found.push(...[...document.querySelectorAll(`[${name}]`)].map((element) => element.getAttribute(name)));
      return found;
    });
    const unmarked = texts.map((text) => {
      for (let before; before !== text;) [before, text] = [text, text.replace(/⟦[^⟦⟧]*⟧/g, "")];
      return text.replace(/\S*example\.com|\bBrand\b|\bnode\b|\br13\b|\w+:\w+/g, "");
    });
    assert.deepEqual(unmarked.filter((text) => /\p{L}/u.test(text)), [], title);
  }));

test("pages follow the browser, then the person, and the browser again after signing out", async (t) => {
  const { access_token: token } = await gatebook.register("hola@example.com", "Hola");
  await gatebook.must("PUT", "me", { token, body: { locale: "es-MX" } });
  const page = await visitor(t, gatebook, { locale: "de-AT" });
  await page.goto("login?return_to=history");
  await page.getByLabel("E-Mail-Adresse").fill("hola@example.com");
  await page.getByLabel("Passwort").fill(password);
  await page.keyboard.press("Enter");
  await heading(page, "Historial");
  const today = new Intl.DateTimeFormat("es", { dateStyle: "full", timeZone: "Europe/Berlin" }).format(new Date(await page.locator("time").first().getAttribute("datetime")));
  assert.equal(await page.locator(".day").first().textContent(), today);
  assert.match(await page.locator('[data-type="org.created"]').textContent(), /creó/);
  await page.goto("logout?return_to=register");
  await heading(page, "Konto erstellen");
});
