// Gets an ID token from Google by OpenID Connect's redirect, so none of Google's code runs here.
import { button } from "./actions.js";
import { Problem, withQuery } from "./api.js";
import { journey } from "./destination.js";
import { site } from "./site.js";
import { setQuery } from "./url.js";

const pending = "gatebook.google";
const random = () => crypto.getRandomValues(new BigUint64Array(3)).join("");

export function googleButton(invite_token) {
  return site.googleClientID && button("google.continue", () => {
    const checks = { state: random(), nonce: random() };
    sessionStorage.setItem(pending, JSON.stringify({ ...checks, journey: journey(), invite_token }));
    location.assign(withQuery("https://accounts.google.com/o/oauth2/v2/auth", {
      client_id: site.googleClientID,
      redirect_uri: new URL("login", location.href).href,
      response_type: "id_token",
      scope: "openid email profile",
      prompt: "select_account",
      ...checks,
    }));
  });
}

/** Where the visitor was going, if Google has just sent them back. */
export const returnAfterGoogle = () => (location.hash ? JSON.parse(sessionStorage.getItem(pending))?.journey.return_to : undefined);

/** Returns null unless Google sent the visitor here. The API checks the token; this checks that this tab asked for it. */
export function takeGoogleAnswer() {
  const answer = new URLSearchParams(location.hash.slice(1));
  if (!answer.has("id_token") && !answer.has("error")) return null;
  history.replaceState(null, "", location.pathname + location.search);
  const asked = JSON.parse(sessionStorage.getItem(pending));
  sessionStorage.removeItem(pending);
  setQuery({ ...asked?.journey });

  const idToken = answer.get("id_token");
  if (!idToken) throw new Problem("GOOGLE_CANCELLED");
  if (!asked || answer.get("state") !== asked.state || nonceOf(idToken) !== asked.nonce) {
    throw new Problem("GOOGLE_MISMATCH");
  }
  return { id_token: idToken, invite_token: asked.invite_token };
}

function nonceOf(idToken) {
  try {
    return JSON.parse(atob(idToken.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"))).nonce;
  } catch {
    return null;
  }
}
