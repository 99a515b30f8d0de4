import { $ } from "../lib/dom.js";
import { onSubmit } from "../lib/forms.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { showSessions } from "./sessions.js";

export default function () {
  const form = $("#password");
  form.elements.email.defaultValue = me.email; // Tells a password manager which entry to update.
  onSubmit(form, async ({ old_password, new_password }) => {
    await call("POST", "change-password", { old_password, new_password });
    form.reset();
    notify("Your password is changed.");
    await showSessions();
  });
}
