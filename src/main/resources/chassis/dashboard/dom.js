// Builds and updates elements. Strings become text nodes and attribute values, and never markup.

const SVG = 'http://www.w3.org/2000/svg';

export const byId = id => document.getElementById(id);

/** An HTML element. Children may be nested lists; null and false are left out, as attributes and as children. */
export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

export function pill(tone, text, title = null) {
  return html('span', { class: `pill ${tone}`, title }, text);
}

/**
 * Makes the parent's children like the given ones, and keeps the elements that it can, so that focus, a selection and
 * a click that has begun survive. Elements are matched by data-key if they have one, and otherwise by position.
 */
export function update(parent, ...children) {
  patchChildren(parent, nodes(children));
}

/** Calls the action with the value of data-NAME when an element that has it is clicked. */
export function onClick(parent, name, action) {
  parent.addEventListener('click', event => {
    const element = event.target.closest(`[data-${name}]`);
    if (element) {
      action(element.getAttribute(`data-${name}`));
    }
  });
}

const present = value => value !== null && value !== undefined && value !== false;
const keyOf = node => node.dataset?.key;

function nodes(children) {
  return children
    .flat(Infinity)
    .filter(present)
    .map(child => (child instanceof Node ? child : document.createTextNode(child)));
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (present(value)) {
      element.setAttribute(name, value);
    }
  }
  element.append(...nodes(children));
  return element;
}

function patchChildren(parent, wanted) {
  const old = [...parent.childNodes];
  const keyed = new Map(old.filter(keyOf).map(node => [keyOf(node), node]));
  const plain = old.filter(node => !keyOf(node)).values();
  const result = wanted.map(node => {
    const match = keyOf(node) ? keyed.get(keyOf(node)) : plain.next().value;
    return match?.nodeName === node.nodeName ? patch(match, node) : node;
  });
  const kept = new Set(result);
  old.filter(node => !kept.has(node)).forEach(node => node.remove());
  const focused = document.activeElement;
  let place = parent.firstChild;
  for (const node of result) {
    if (node === place) {
      place = place.nextSibling;
    } else {
      parent.insertBefore(node, place);
    }
  }
  // Moving an element takes the focus from it.
  if (focused !== document.activeElement && focused?.isConnected) {
    focused.focus({ preventScroll: true });
  }
}

function patch(node, wanted) {
  if (node.isEqualNode(wanted)) {
    return node;
  }
  if (node.nodeType === Node.TEXT_NODE) {
    node.data = wanted.data;
    return node;
  }
  node.getAttributeNames().filter(name => !wanted.hasAttribute(name)).forEach(name => node.removeAttribute(name));
  for (const { name, value } of wanted.attributes) {
    if (node.getAttribute(name) !== value) {
      node.setAttribute(name, value);
    }
  }
  patchChildren(node, [...wanted.childNodes]);
  return node;
}
