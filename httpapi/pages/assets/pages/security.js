import { showView } from "../lib/dom.js";
import { openShell } from "../lib/shell.js";
import activity from "../sections/activity.js";
import apiKeys from "../sections/api-keys.js";
import mfa from "../sections/mfa.js";
import passkeys from "../sections/passkeys.js";
import password from "../sections/password.js";
import sessions from "../sections/sessions.js";

export default async function () {
  await openShell();
  await Promise.all([password(), mfa(), passkeys(), apiKeys(), sessions(), activity()]);
  showView("main");
}
