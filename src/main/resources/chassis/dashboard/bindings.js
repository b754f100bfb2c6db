// The table of each card's engines for each protocol.

import { byId, html, pill, update } from './dom.js';
import { via } from './format.js';
import { answers } from './model.js';

const TONES = { active: 'good', backup: 'muted', dropped: 'bad' };

export function render() {
  const rows = Object.entries(answers.bindings.value ?? {}).flatMap(([card, protocols]) =>
    Object.entries(protocols).map(([protocol, binding]) =>
      html('tr', {},
        html('td', {}, card),
        html('td', {}, protocol.toUpperCase()),
        html('td', { class: 'wrap' }, engines(binding)))));
  update(byId('binding-rows'), rows);
  byId('binding-rows').classList.toggle('stale', !answers.bindings.fresh);
}

function engines(binding) {
  return [
    !binding.active && pill('bad', 'none active'),
    Object.entries(binding.engines).map(([name, { state, path }]) =>
      pill(TONES[state] ?? 'warn', `${name} ${state}${via(path)}`, path.join(' → ') || 'no path')),
  ];
}
