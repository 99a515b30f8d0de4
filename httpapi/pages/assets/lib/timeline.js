// Draws events under the heading of their day.
import { el } from "./dom.js";
import { clock, longDate, moment } from "./format.js";
import { list } from "./lists.js";
import { language } from "./site.js";
import { t } from "./text.js";
import { hint } from "./views.js";

/** @import { AuditEntry } from "./objects.js" */

export const timeZoneHint = () => hint(t("time_zone", { Zone: Intl.DateTimeFormat().resolvedOptions().timeZone }));

/** @type {(key: string, value: unknown) => import("./dom.js").Child} */
const detail = (key, value) =>
  value !== undefined && el("p", { class: "hint" }, t(key), " ", el("code", { dir: "auto" }, typeof value === "string" ? value : JSON.stringify(value)));

/**
 * @param {string} name
 * @param {{ path: string, size: number, filters?: () => import("./api.js").Query }} source
 * @param {(event: AuditEntry) => import("./dom.js").Child} extra Goes on an event's second line.
 */
export function timeline(name, { path, size, filters }, extra = () => null) {
  const options = { path, size, key: "events", byCursor: true, style: "timeline", filters: () => ({ ...filters?.(), locale: language }) };
  return list(name, options, (/** @type {AuditEntry} */ event, { previous }) => {
    const { type, time, ip, summary, actor_email, subject_email, actor_type, via_name, data } = event;
    // Anyone can take any name, so the addresses say who is meant.
    const facts = [
      actor_email && t("event.by", { Email: actor_email }),
      actor_type === "client" && t(via_name ? "event.through" : "event.through_unknown", { Name: via_name }),
      subject_email !== actor_email && subject_email && t("event.about", { Email: subject_email }),
      type === "user.impersonation_requested" && event.data.reason && t("impersonation.reason", { Reason: event.data.reason }),
      ip,
      data.occurred_at && t("event.occurred", { Time: moment(data.occurred_at) }),
    ];
    const item = el("li", { class: "event", "data-type": type },
      el("p", {}, summary),
      detail("event.target", data.target),
      detail("event.metadata", data.metadata),
      el("p", { class: "meta" }, el("time", { datetime: time }, clock(time)), ...facts.map((fact) => fact && el("span", {}, fact)), extra(event)),
    );
    return previous && longDate(previous.time) === longDate(time) ? item : [el("li", { class: "day" }, longDate(time)), item];
  });
}
