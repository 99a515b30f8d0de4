// Draws events under the heading of their day.
import { withQuery } from "./api.js";
import { el } from "./dom.js";
import { clock, longDate } from "./format.js";
import { showPages } from "./lists.js";
import { call } from "./member.js";

/** `extra` may add an element to an event's second line. */
export function showTimeline(list, path, query, extra = () => null) {
  let day;
  return showPages(list, async (cursor) => {
    const { events, next_cursor } = await call("GET", withQuery(path, { ...query, cursor }));
    const rows = [];
    for (const event of events) {
      if (day !== longDate(event.time)) rows.push(el("li", { class: "day" }, (day = longDate(event.time))));
      rows.push(el("li", { class: "event", "data-type": event.type },
        el("p", {}, event.summary),
        el("p", { class: "meta" }, el("time", { datetime: event.time }, clock(event.time)), event.ip && el("span", {}, event.ip), extra(event)),
      ));
    }
    return { rows, next: next_cursor };
  });
}
