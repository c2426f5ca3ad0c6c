// Makes elements. Strings only ever become text nodes, so no name or text can be taken for markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} [children]
 * @param {string} [className]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, children = [], className = "") {
  const made = document.createElement(tag);
  made.append(...children);
  made.className = className;
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} [children]
 * @returns {SVGElement}
 */
export function shape(tag, attributes, children = []) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(child);
  return made;
}

/**
 * @param {(Node | string)[]} children
 * @param {boolean} isChosen
 * @param {() => void} choose
 * @returns {HTMLButtonElement}
 */
export function choice(children, isChosen, choose) {
  const button = element("button", children);
  button.setAttribute("aria-pressed", String(isChosen));
  button.addEventListener("click", choose);
  return button;
}

/**
 * @param {(Node | string)[]} headings
 * @param {[string, HTMLTableCellElement[]][]} rows Each with its label.
 * @returns {HTMLTableElement}
 */
export function table(headings, rows) {
  const head = element("tr", headings.map((heading) => element("th", [heading])));
  const body = rows.map(([label, cells]) => element("tr", [element("th", [label]), ...cells]));
  return element("table", [element("thead", [head]), element("tbody", body)]);
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * @param {string} id
 * @param {(Node | string)[]} children
 * @returns {void}
 */
export function fill(id, children) {
  find(id, HTMLElement).replaceChildren(...children);
}
