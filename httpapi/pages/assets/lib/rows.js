// The rows that lists and settings are made of.
import { el } from "./dom.js";
import { initials } from "./format.js";
import { t } from "./text.js";

/** @import { Child } from "./dom.js" */

/** @type {(text: string, tone?: "" | "accent" | "good" | "warn" | "bad") => HTMLElement} */
export const badge = (text, tone = "") => el("span", { class: `badge ${tone}` }, text);

/** @param {{ role: string, is_org_owner?: boolean }} holder */
export const roleBadge = ({ role, is_org_owner }) => badge(t(`role.${is_org_owner ? "owner" : role}`), role === "admin" ? "accent" : "");

/** @param {{ title: string, href?: string, avatar?: boolean, badges?: Child[], details?: (string | false | null)[], actions?: Child[], below?: Child[] }} parts */
export function row({ title, href, avatar = false, badges = [], details = [], actions = [], below = [] }) {
  return el("li", {},
    avatar && el("span", { class: "avatar", "aria-hidden": "true" }, initials(title)),
    el("div", {}, el("div", { class: "title" }, el("strong", { dir: "auto" }, href ? el("a", { href }, title) : title), ...badges), el("p", {}, details.filter(Boolean).join(" · "))),
    actions.some(Boolean) && el("div", { class: "actions" }, ...actions),
    below.some(Boolean) && el("section", { class: "below" }, ...below),
  );
}

/** @type {(id: string, ...items: Child[]) => HTMLElement} */
export const rows = (id, ...items) => el("ul", { class: "rows", id }, ...items);
