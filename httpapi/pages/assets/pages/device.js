import { on, Problem } from "../lib/api.js";
import { anotherAccount, askForConsent, signedIn } from "../lib/consent.js";
import { input } from "../lib/fields.js";
import { form } from "../lib/forms.js";
import { t } from "../lib/text.js";
import { query, setQuery } from "../lib/url.js";
import { view, warning } from "../lib/views.js";

export default async function () {
  await signedIn();
  const given = query().user_code;
  const code = input("user_code", { label: "field.code", value: given, hint: given && t("user_code.compare") });
  view("user_code", {}, warning(t("user_code.warning")), form("user_code", { fields: [code] }, (entries) => {
    const user_code = entries.user_code.trim().toUpperCase();
    setQuery({ user_code }); // It survives a detour to sign in.
    return askForConsent({ user_code }).catch(on(["VALIDATION_ERROR"], () => Promise.reject(new Problem("INVALID_USER_CODE"))));
  }), anotherAccount());
}
