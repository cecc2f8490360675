// Builds elements. Strings become text nodes, so nothing from the network is ever read as markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new Error(`The page has no ${type.name} #${id}`);
  }
  return element;
}

/**
 * Replaces only the children that differ, so that a refresh keeps the user's selection and does
 * not make a screen reader start again.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function show(parent, ...children) {
  const before = [...parent.childNodes];
  children.forEach((child, index) => {
    if (index >= before.length) {
      parent.append(child);
    } else if (!child.isEqualNode(before[index])) {
      before[index].replaceWith(child);
    }
  });
  before.slice(children.length).forEach((child) => child.remove());
}

/**
 * @param {HTMLElement} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * Keeps the choice if it is still on offer.
 * @param {HTMLSelectElement} select
 * @param {string[][]} options each a value and its label
 */
export function setOptions(select, options, choice = select.value) {
  show(select, ...options.map(([value, label]) => el('option', { value }, label)));
  const index = Math.max(0, options.findIndex(([value]) => value === choice));
  if (select.selectedIndex !== index) {
    select.selectedIndex = index;
  }
}

/**
 * The content of an empty or failed view.
 * @param {string} title
 * @param {string} advice
 */
export function notice(title, advice, tone = '') {
  return el('p', { class: tone }, el('strong', {}, title), advice);
}
