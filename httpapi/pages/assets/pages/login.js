import { Problem, request } from "../lib/api.js";
import { enter, goOn, passReturnToOn, returnTo } from "../lib/destination.js";
import { $, showView } from "../lib/dom.js";
import { Cancelled, onClick, onSubmit } from "../lib/forms.js";
import { offerGoogle, takeGoogleAnswer } from "../lib/google.js";
import { notify } from "../lib/notices.js";
import { userIfAny } from "../lib/session.js";
import { passkeysWork, signInWithPasskey } from "../lib/webauthn.js";

const lastForward = "gatebook.forwarded";
const bounceTime = 3000;

export default async function () {
  passReturnToOn();
  offerGoogle();
  onSubmit($("#login"), async (values) => enter(await request("POST", "login", values)));
  onClick($("#passkey"), async () => enter(await signInWithPasskey())).hidden = !passkeysWork;

  try {
    const google = takeGoogleAnswer();
    const user = await userIfAny();
    if (google) await signInWithGoogle(google);
    else if (user && new URLSearchParams(location.search).get("prompt") !== "login") await forward(user);
  } catch (error) {
    if (error instanceof Problem) notify(error.message, { failure: true });
    else if (!(error instanceof Cancelled)) throw error;
  }
}

// An application that cannot see the cookies sends the visitor straight back, and would do so for ever.
function forward(user) {
  const last = JSON.parse(sessionStorage.getItem(lastForward));
  if (returnTo && last?.returnTo === returnTo && Date.now() - last.time < bounceTime) {
    return notify(`You are signed in as ${user.email}, but that page sent you back. Try another account.`);
  }
  sessionStorage.setItem(lastForward, JSON.stringify({ returnTo, time: Date.now() }));
  return goOn();
}

async function signInWithGoogle(google) {
  const signIn = async (values) => enter(await request("POST", "google", { id_token: google.idToken, ...values }), google.returnTo);
  try {
    await signIn();
  } catch (error) {
    if (error.code !== "ORG_NAME_REQUIRED") throw error;
    onSubmit($("#google-org"), signIn);
    showView("org");
  }
}
