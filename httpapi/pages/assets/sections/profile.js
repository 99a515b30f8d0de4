import { $ } from "../lib/dom.js";
import { onSubmit, setValues } from "../lib/forms.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";

export default function () {
  const form = $("#profile");
  setValues(form, me);
  onSubmit(form, async (values) => {
    setValues(form, await call("PUT", "me", values));
    notify("Your profile is saved.");
  });
}
