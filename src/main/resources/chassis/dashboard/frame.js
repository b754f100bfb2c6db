// The header, the warning that the page's own node is gone, the theme and signing in.

import { hasToken, setToken, UNAUTHORIZED } from './api.js';
import { byId, html, pill, update } from './dom.js';
import { time } from './format.js';
import { answers } from './model.js';
import { switchOver } from './orders.js';

const THEME = 'chassis-theme';

/** The refusal that stood when the user last gave a token, which says nothing about that token. */
let refusalBeforeSignIn = null;

export function start() {
  byId('switchover').addEventListener('click', () => switchOver({}));
  byId('sign-in').addEventListener('submit', event => {
    event.preventDefault();
    setToken(byId('token').value.trim());
    byId('token').value = '';
    refusalBeforeSignIn = answers.layout.error;
    render();
  });
  const theme = byId('theme');
  theme.value = localStorage.getItem(THEME) ?? 'auto';
  document.documentElement.dataset.theme = theme.value;
  theme.addEventListener('change', () => {
    localStorage.setItem(THEME, theme.value);
    document.documentElement.dataset.theme = theme.value;
  });
}

export function render() {
  const { value: layout, error } = answers.layout;
  const locked = error?.status === UNAUTHORIZED;
  const gone = error !== null && !locked;
  renderSignIn(locked);
  const main = document.querySelector('main');
  main.hidden = locked || layout === null;
  main.classList.toggle('stale', gone);
  update(byId('banner'), gone && banner(layout, error));
  const [tone, text] = locked ? ['muted', 'Not signed in'] : health(gone);
  update(byId('health'), pill(tone, text));
  byId('switchover').hidden = main.hidden;
  byId('switchover').setAttribute('aria-disabled', gone || !answers.redundancy.fresh?.switchoverReady);
  if (layout) {
    update(byId('identity'), `AS ${layout.asn} · router ${layout.routerId} · seen from ${layout.node}`);
    document.title = `${gone ? 'No answer · ' : ''}Chassis · ${layout.node}`;
  }
}

function renderSignIn(locked) {
  const form = byId('sign-in');
  const appears = locked && form.hidden;
  form.hidden = !locked;
  const refused = locked && hasToken() && answers.layout.error !== refusalBeforeSignIn;
  update(byId('sign-in-error'), refused && 'That is not the token.');
  if (appears) {
    byId('token').focus();
  }
}

function health(gone) {
  const redundancy = answers.redundancy.fresh;
  if (gone || !redundancy) {
    return ['muted', 'State unknown'];
  }
  if (redundancy.active === null) {
    return ['bad', 'No engine is active'];
  }
  return redundancy.switchoverReady ? ['good', 'Switchover ready'] : ['warn', `Not ready: ${redundancy.reason}`];
}

function banner(layout, error) {
  if (!layout) {
    return html('p', {}, `This page has no data: ${error.message}.`);
  }
  const others = Object.entries({ ...layout.cards, ...layout.engines }).filter(([name]) => name !== layout.node);
  return html('p', {},
    html('strong', {}, `${layout.node}, which serves this page, does not answer.`),
    ` What you see is from ${time(answers.layout.timeMillis)}, and the page goes on when it is back. Other nodes:`,
    others.map(([name, node]) => [' ', html('a', { href: `http://${node.api}/` }, name)]));
}
