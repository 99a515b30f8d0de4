import { inquire, on, request } from "../lib/api.js";
import { onward, resumeLanguage } from "../lib/destination.js";
import { enter } from "../lib/enter.js";
import { form } from "../lib/forms.js";
import { takeToken } from "../lib/links.js";
import { t } from "../lib/text.js";
import { setQuery } from "../lib/url.js";
import { address, buttonLink, view, warning } from "../lib/views.js";

const whenDead = on(["INVALID_EMAIL_TOKEN", "VALIDATION_ERROR"], () => view("sso_link_dead", {}, buttonLink("sign_in", onward("login"))));

export default () => offer(takeToken()).catch(whenDead);

/** @param {string | null} token */
async function offer(token) {
  const { email, provider_name, org_name, removes_credentials, same_browser, return_to } = await inquire("sso/link/preview", { token });
  if (!same_browser) return view("sso_link_elsewhere", {}, buttonLink("sign_in", onward("login")));
  setQuery({ return_to });
  await resumeLanguage();
  view("sso_link", { Name: provider_name },
    address(email),
    org_name && warning(t("sso_link.org", { Org: org_name })),
    removes_credentials && warning(t("magic.removes")),
    form("sso_link", {}, () => enter(request("POST", "sso/link", { token })).catch(whenDead)),
  );
}
