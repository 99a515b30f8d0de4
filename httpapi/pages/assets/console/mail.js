// What became of the mail.
import { el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { query } from "../lib/url.js";
import { heading } from "../lib/views.js";
import { pageOf, supportButton } from "./parts.js";

/** @typedef {{ id: string, kind: string, to: string, status: "pending" | "sent" | "failed", attempts: number, last_error: string | null, created_at: string, expires_at: string }} Delivery */

const tones = /** @type {const} */ ({ failed: "bad", pending: "warn", sent: "good" });

export default function () {
  const status = Object.keys(tones).find((known) => known === query().status) ?? "failed";
  return [
    heading("deliveries"),
    el("nav", { class: "tabs", "aria-label": t("deliveries.statuses") }, ...Object.keys(tones).map((name) =>
      el("a", { href: pageOf("mail", "", { status: name }), "aria-current": name === status && "page" }, t(`delivery.${name}`)))),
    el("div", { class: "card wide" }, list("deliveries", { path: "/mail", key: "deliveries", searchable: true, filters: () => ({ status }) },
      (/** @type {Delivery} */ delivery) => deliveryRow(delivery, delivery.to || t("person.erased")))),
  ];
}

/** @type {(delivery: Delivery, title: string) => HTMLElement} */
export function deliveryRow({ id, kind, to, status, attempts, last_error, created_at, expires_at }, title) {
  const [unsent, expired] = [status !== "sent", Date.parse(expires_at) < Date.now()];
  const retry = async () => {
    await call("POST", `/mail/${id}/retry`);
    notify(t("delivery.retried"));
  };
  return row({
    title,
    badges: [badge(t(`delivery.${status}`), tones[status]), unsent && expired && badge(t("expired"))],
    details: [kind, moment(created_at), t("delivery.attempts", { Count: attempts }), unsent && last_error],
    actions: [unsent && !expired && supportButton("delivery.retry", retry, { about: `${kind}, ${to}` })],
  });
}
