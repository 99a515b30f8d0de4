// Asks for an authenticator's code or a recovery code.
import { request } from "./api.js";
import { ask } from "./dialogs.js";
import { $ } from "./dom.js";

/** Apps show a code as two groups of three. */
export const withoutSpaces = (code) => code.replace(/\s/g, "");

/** Calls the action with the body that the API's MFA routes take. */
export function askForCode({ title, giveUpOn }, action) {
  const dialog = $("#code-dialog");
  const { code: input, recovery: choice } = $("form", dialog).elements;
  input.inputMode = "numeric";
  choice.onchange = () => (input.inputMode = choice.checked ? "text" : "numeric");
  const texts = { title, text: "Enter the six-digit code from your authenticator app." };
  return ask(dialog, { texts, giveUpOn }, ({ code, recovery }) => action({ code: withoutSpaces(code), recovery: Boolean(recovery) }));
}

/** Takes the answer of any route that signs in, and returns the sign-in once MFA is passed. */
export function passChallenge(answer) {
  if (!answer.mfa_required) return answer;
  return askForCode({ title: "Two-step verification", giveUpOn: "INVALID_MFA_TOKEN" }, (code) =>
    request("POST", "mfa/authenticate", { mfa_token: answer.mfa_token, ...code }),
  );
}
