import { askForCode, withoutSpaces } from "../lib/codes.js";
import { ask } from "../lib/dialogs.js";
import { $, fill } from "../lib/dom.js";
import { button } from "../lib/forms.js";
import { badge, row } from "../lib/lists.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { showSecret } from "../lib/secrets.js";
import { showSessions } from "./sessions.js";

export default function draw(enabled = me.mfa_enabled) {
  $("#mfa").replaceChildren(row({
    title: "Authenticator app",
    badges: [enabled ? badge("On", "good") : badge("Off")],
    details: [enabled ? "Recovery codes get you in without your phone." : "A stolen password is then not enough."],
    actions: enabled ? [button("New recovery codes", replaceCodes), button("Turn off", turnOff, { style: "danger" })] : [button("Set up", turnOn)],
  }));
}

async function turnOn() {
  const dialog = $("#enrol-dialog");
  const { secret, qr_code } = await call("POST", "mfa/setup");
  $("img", dialog).src = qr_code;
  $("input", dialog).inputMode = "numeric";
  const answer = await ask(dialog, { texts: { secret } }, ({ code }) => call("POST", "mfa/verify", { code: withoutSpaces(code) })).finally(() => {
    $("img", dialog).removeAttribute("src");
    fill(dialog, { secret: "" });
  });
  draw(true);
  await showCodes(answer);
  await showSessions();
}

async function turnOff() {
  const { message } = await askForCode({ title: "Turn off two-step verification" }, (code) => call("POST", "mfa/disable", code));
  draw(false);
  notify(message);
}

async function replaceCodes() {
  await showCodes(await askForCode({ title: "Replace your recovery codes" }, (code) => call("POST", "mfa/recovery-codes", code)));
}

const showCodes = ({ recovery_codes }) => showSecret({
  title: "Save your recovery codes",
  text: "Each gets you in once if you lose your phone. They are not shown again.",
  secret: recovery_codes.join("\n"),
  file: "recovery-codes.txt",
});
