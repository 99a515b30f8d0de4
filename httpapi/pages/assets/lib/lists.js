// Draws rows, and loads long lists page by page.
import { withQuery } from "./api.js";
import { el } from "./dom.js";
import { capitalised, initials } from "./format.js";
import { button } from "./forms.js";
import { call } from "./member.js";

export const badge = (text, tone = "") => el("span", { class: `badge ${tone}` }, text);

export const roleBadge = ({ role, is_org_owner }) => badge(is_org_owner ? "Owner" : capitalised(role), role === "admin" ? "accent" : "");

/** Details and actions that are false or null are left out. */
export function row({ title, avatar = false, badges = [], details = [], actions = [] }) {
  return el("li", {},
    avatar && el("span", { class: "avatar", "aria-hidden": "true" }, initials(title)),
    el("div", {}, el("strong", { dir: "auto" }, title), ...badges, el("p", {}, details.filter(Boolean).join(" · "))),
    actions.some(Boolean) && el("div", { class: "actions" }, ...actions),
  );
}

const latest = new WeakMap();

/** Replaces the list's rows. `load` takes a cursor, and returns the rows and the next cursor, if any. */
export async function showPages(list, load) {
  latest.set(list, load);
  const add = async (cursor, place) => {
    const { rows, next } = await load(cursor);
    if (latest.get(list) !== load) return; // A newer request has taken over.
    const more = next && el("li", { class: "more" }, button("Show more", () => add(next, (...items) => more.replaceWith(...items))));
    place(...rows, ...(more ? [more] : []));
  };
  await add(null, (...items) => list.replaceChildren(...(items.length > 0 ? items : [el("li", { class: "empty" }, list.dataset.empty)])));
}

/** Shows one of the API's lists, whose items lie under `key`. */
export function showList(list, { path, key = path, query = {} }, draw) {
  return showPages(list, async (offset) => {
    const answer = await call("GET", withQuery(path, { ...query, "page[offset]": offset, "page[limit]": 50 }));
    const shown = (offset ?? 0) + answer[key].length;
    return { rows: answer[key].map(draw), next: shown < answer.total && shown };
  });
}
