import { button } from "../lib/actions.js";
import { on, Problem } from "../lib/api.js";
import { ask } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { input } from "../lib/fields.js";
import { moment } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { live } from "../lib/live.js";
import { call, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { iMay } from "../lib/roles.js";
import { row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { actions, hint, section } from "../lib/views.js";

/** @param {{ position: number, note: string | null, author_name: string | null, author_email: string | null, created_at: string }} signed */
const draw = ({ position, note, author_name, author_email, created_at }) => row({
  title: author_email ? (author_name ?? author_email) : t("person.erased"),
  details: [author_email, moment(created_at), t("sign_offs.position", { Position: String(position) })],
  below: [note && el("p", { dir: "auto" }, note)],
});

/** @param {number} position */
async function signOff(position) {
  // The usual message says to remove one, which nobody can.
  const capped = on(["LIMIT_REACHED"], ({ code }) => Promise.reject(new Problem(code, { message: t("sign_off.capped") })));
  await ask("sign_off", { values: { Position: String(position) }, fields: [input("note", { optional: true })] }, ({ note }) =>
    call("POST", "access-reviews", { position, note }).catch(capped));
  notify(t("sign_off.done"));
}

export default function () {
  const earlier = list("sign_offs", { path: "access-reviews", key: "access_reviews" }, draw);
  if (!iMay("admin")) return section("sign_offs", earlier, hint(t("sign_offs.admins")));
  // It is read together with the lists, and not at the click: a later change is none that the admin has seen.
  let position = 0;
  const offer = actions(button("sign_off.title", () => signOff(position), { style: "primary" }));
  return section("sign_offs", earlier, live(async () => void ({ position } = await read("access-review", { "page[limit]": 1 })), () => [offer]));
}
