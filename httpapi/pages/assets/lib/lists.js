// The one way to page a list. Only one page is on screen, and it is read again as a whole, so no row is skipped or repeated.
import { button } from "./actions.js";
import { el } from "./dom.js";
import { option, searchBox } from "./fields.js";
import { live } from "./live.js";
import { read } from "./member.js";
import { t } from "./text.js";
import { query, setQuery } from "./url.js";

/**
 * @template T
 * @typedef {object} ListOptions
 * @property {string} path
 * @property {string} [key] Where the items are in the answer; by default the path.
 * @property {() => import("./api.js").Query} [filters]
 * @property {boolean} [searchable] Needs the message `name`.search.
 * @property {string[]} [sorts] The first is the default.
 * @property {boolean} [counted] Shows the count even if all fits on one page.
 * @property {() => Promise<any>} [also] Loads what the rows need besides their item.
 * @property {number} [size]
 * @property {boolean} [byCursor] For the audit, which has no offsets and no total.
 * @property {string} [style]
 * @property {(item: T) => boolean} [unsettled]
 */

/**
 * Its search and order are kept in the address. An empty list shows the message `name`.empty.
 * @template T
 * @param {string} name
 * @param {ListOptions<T>} options
 * @param {(item: T, around: { previous?: T, count: number, also: any }) => HTMLElement | HTMLElement[]} drawItem
 */
export function list(name, { path, key = path, filters, searchable, sorts, counted = searchable, also, size = 25, byCursor, style = "rows", unsettled }, drawItem) {
  /** @type {(string | number)[]} Where each page after the first begins, up to the one on screen. */
  let starts = [];
  const search = () => query()[`${name}.search`];
  const sort = () => sorts?.find((known) => known === query()[`${name}.sort`]) ?? sorts?.[0];

  /** @returns {Promise<{ items: T[], next: string | number | false | null, skipped: number, total?: number, searched?: string }>} */
  async function load() {
    const [start, skipped, searched] = [starts.at(-1), starts.length * size, search()];
    const paging = byCursor ? { cursor: start, limit: size } : { "page[offset]": start, "page[limit]": size };
    const { [key]: items, totals, total = totals?.[key], next_cursor } = await read(path, { ...filters?.(), search: searched, sort: sort(), ...paging });
    if (items.length === 0 && starts.pop()) return load(); // The last row of the last page has gone.
    return { items, total, skipped, searched, next: byCursor ? next_cursor : skipped + size < total && skipped + size };
  }

  /** @param {(string | number)[]} to */
  async function turnTo(to) {
    starts = to;
    await page.update();
    if (whole.getBoundingClientRect().top < 0) whole.scrollIntoView();
  }

  const page = live(() => Promise.all([load(), also?.()]), ([{ items, next, skipped, total, searched }, also]) => [
    el("ul", { id: name, class: style }, ...items.flatMap((item, index) => drawItem(item, { previous: items[index - 1], count: total ?? items.length, also }))),
    items.length === 0 && el("p", { class: "empty", role: "status" }, searched ? t("list.no_match", { Search: searched }) : t(`${name}.empty`)),
    Boolean(next || skipped || (counted && total)) && el("div", { class: "pager" },
      el("span", { class: "hint", role: "status" }, total !== undefined && t("list.range", { First: skipped + 1, Last: skipped + items.length, Total: total })),
      skipped > 0 && button("list.previous", () => turnTo(starts.slice(0, -1))),
      next ? button("list.next", () => turnTo([...starts.slice(0, skipped / size), next])) : null,
    ),
  ], { unsettled: ([{ items }]) => Boolean(unsettled && items.some(unsettled)) });

  const restart = () => turnTo([]);
  const choose = (/** @type {string} */ what, /** @type {string} */ value) => {
    setQuery({ [`${name}.${what}`]: value });
    restart();
  };
  const order = sorts && el("select", { "aria-label": t("list.sort") }, ...sorts.map((known) => option([known, t(`list.sort.${known}`)])));
  if (order) Object.assign(order, { value: sort(), onchange: () => choose("sort", order.value) });

  const whole = el("div", { class: "list" },
    searchable && el("div", { class: "tools" }, searchBox(t(`${name}.search`), (text) => choose("search", text), search()), order && el("div", { class: "field" }, order)),
    page,
  );
  return Object.assign(whole, { restart });
}

/**
 * Returns every item of a list that is short by nature.
 * @type {(path: string, key?: string) => Promise<any[]>}
 */
export async function readAll(path, key = path) {
  const items = [];
  for (;;) {
    const answer = await read(path, { "page[offset]": items.length, "page[limit]": 200 });
    items.push(...answer[key]);
    if (items.length >= answer.total || answer[key].length === 0) return items;
  }
}
