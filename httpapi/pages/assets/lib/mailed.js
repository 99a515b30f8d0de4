// Asks for mailed links, and handles the token of the one that opened this page.
import { request } from "./api.js";
import { keepReturnTo, passReturnToOn } from "./destination.js";
import { $, fill, showView } from "./dom.js";
import { onSubmit } from "./forms.js";
import { drop, keep, take } from "./kept.js";
import { notify } from "./notices.js";

const { page } = document.body.dataset;
const kept = `gatebook.token.${page}`;
const deadLinkCodes = ["INVALID_EMAIL_TOKEN", "INVALID_RESET_TOKEN", "INVALID_INVITE_TOKEN", "INVITE_ALREADY_ACCEPTED"];

/**
 * Moves the token out of the address bar and the tab's history. It survives a reload and,
 * with `acrossPages`, a detour to sign in.
 */
export function takeToken({ acrossPages = false } = {}) {
  const url = new URL(location.href);
  // The tab's own token comes before one that another tab kept.
  const token = url.searchParams.get("token") ?? (sessionStorage.getItem(kept) === null ? take(kept) : null);
  const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
  if (token !== null) sessionStorage.setItem(kept, token);
  else if (!acrossPages && !reloaded) forgetToken();
  url.searchParams.delete("token");
  history.replaceState(null, "", url);
  return sessionStorage.getItem(kept);
}

/** Lets the detour end in a new tab. This outlives the tab, so it is only for a token that is useless without signing in. */
export const keepForDetour = (token) => keep(kept, token);

export function forgetToken() {
  drop(kept, sessionStorage.getItem(kept));
  sessionStorage.removeItem(kept);
}

/** Wraps an action that uses the token, to call `otherwise` if the link is dead. */
export const unlessDead = (action, otherwise) => async (values) => {
  try {
    return await action(values);
  } catch (error) {
    if (!deadLinkCodes.includes(error.code)) throw error;
    otherwise(error);
  }
};

/** Makes the form #request ask that route for a mail. */
export function offerMail(path) {
  passReturnToOn();
  onSubmit($("#request"), async ({ email }) => {
    await request("POST", path, { email });
    keepReturnTo();
    notify("");
    fill(document, { email });
    showView("sent");
  });
}

export function offerNewLink(problem) {
  forgetToken();
  notify(problem.message, { failure: true });
  showView("request");
}
