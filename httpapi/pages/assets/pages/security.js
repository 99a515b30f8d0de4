import { me } from "../lib/member.js";
import { confinedNote, memberPage } from "../lib/shell.js";
import { timeline, timeZoneHint } from "../lib/timeline.js";
import { heading, section } from "../lib/views.js";
import apiKeys from "../sections/api-keys.js";
import applications from "../sections/applications.js";
import mfa from "../sections/mfa.js";
import passkeys from "../sections/passkeys.js";
import password from "../sections/password.js";
import sessions from "../sections/sessions.js";

const activity = () => section("activity", timeline("activity", { path: "me/activity", size: 10 }), timeZoneHint());

export default () => memberPage(() => [
  heading("security"),
  ...(me.confined ? [confinedNote(), applications()] : [password(), mfa(), passkeys(), apiKeys(), applications(), sessions(), activity()]),
]);
