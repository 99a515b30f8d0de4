// An installation with an operator token of each scope, and the ways into its console.
import { visitor } from "./browser.js";
import { startGatebook } from "./gatebook.js";
import { heading, submit } from "./steps.js";

export const tokens = { all: "a".repeat(32), support: "s".repeat(32), billing: "b".repeat(32), read: "r".repeat(32) };

/** The result also has `operate`, which calls an operator's route, and `open`, which returns a tab in the console. */
export async function startWithOperators(settings = {}) {
  const gatebook = await startGatebook({ ADMIN_TOKENS: Object.entries(tokens).map(([scope, secret]) => `${scope}-desk:${scope}:${secret}`).join(","), ...settings });
  return Object.assign(gatebook, {
    operate: (method, path, body) => gatebook.must(method, `../admin/${path}`, { token: tokens.all, body }),

    async open(t, query, { scope = "all", ...options } = {}) {
      const page = await visitor(t, gatebook, options);
      await page.goto(`console?${query}`);
      await heading(page, "Sign in to the console");
      await submit(page, { "Operator token": tokens[scope] }, "Sign in");
      await settled(page);
      return page;
    },
  });
}

/** Waits until every part of a signed-in page has loaded. */
export const settled = (page) => page.waitForFunction(() => document.querySelector("#sign-out") && document.querySelector("h1") && !document.querySelector(".loading"));

/** The names of the page's buttons that could change something. */
export async function controls(page) {
  await settled(page);
  const names = await page.locator("main button").allTextContents();
  return [...new Set(names)].filter((name) => !["Copy", "Next", "Previous"].includes(name));
}

/** All that a script on the page can read. */
export const readable = (page) => page.evaluate(() => JSON.stringify([
  location.href, document.cookie, { ...localStorage }, { ...sessionStorage }, history.state,
  document.documentElement.outerHTML, [...document.querySelectorAll("input")].map(({ value }) => value),
]));
