// Says on top of the page that an operator holds the session.
import { $, el } from "./dom.js";
import { t } from "./text.js";
import { buttonLink } from "./views.js";

export const isImpersonating = () => Boolean($("#impersonation"));

/** @param {import("./objects.js").User | null} user */
export function markImpersonation(user) {
  const text = user?.impersonator && t("impersonation.banner", { Operator: user.impersonator, Name: user.name, Email: user.email, Org: user.org.name });
  if (text === $("#impersonation p")?.textContent) return;
  $("#impersonation")?.remove();
  if (!text) return;
  document.body.prepend(el("aside", { id: "impersonation", "aria-label": t("impersonated.title") }, el("p", {}, text), buttonLink("impersonation.end", "logout?return_to=console", "")));
}
