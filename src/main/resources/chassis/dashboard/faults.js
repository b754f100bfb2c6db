// The buttons that break and mend the selected node.

import { byId, html, onClick, update } from './dom.js';
import { answers, selection } from './model.js';
import { order, switchOver } from './orders.js';

const valueOf = id => byId(id).value.trim();
const processIn = id => ({ target: `${selection.node}/${valueOf(id)}` });

/** What each fault has besides its name and node. The node checks the values. */
const SETTINGS = {
  freeze: () => (valueOf('freeze-for') ? { for: valueOf('freeze-for') } : {}),
  crash: () => processIn('process'),
  hang: () => processIn('hang-process'),
  partition: () => (valueOf('partition-from') ? { from: [valueOf('partition-from')] } : {}),
  slow: () => ({ bytesPerSecond: valueOf('slow-rate') }),
  drop: () => ({ share: valueOf('drop-share') }),
  delay: () => ({ duration: valueOf('delay-duration') }),
};

export function start(changed) {
  onClick(byId('faults'), 'fault', fault => {
    const body = { fault, target: selection.node, ...SETTINGS[fault]?.() };
    order(`${fault} ${body.target}`, 'faults', body, answer => `Injected: ${answer.fault} ${answer.target}.`);
  });
  byId('make-active').addEventListener('click', () => switchOver({ to: selection.node }));
  byId('target').addEventListener('change', () => {
    selection.node = byId('target').value;
    changed();
  });
}

export function render() {
  const layout = answers.layout.value;
  const redundancy = answers.redundancy.value;
  const nodes = new Map(Object.entries({ ...layout.engines, ...layout.cards }));
  if (!nodes.has(selection.node)) {
    // The target does not follow the active engine afterwards, so that Restart is for the one that was killed.
    selection.node = redundancy && (redundancy.active ?? layout.node);
  }
  if (selection.node === null) {
    return;
  }
  const target = selection.node;
  const engine = Object.hasOwn(layout.engines, target);
  const others = [...nodes.keys()].filter(name => name !== target);
  update(byId('target'), [...nodes.keys()].map(name => option(name, name)));
  if (byId('target').value !== target) {
    byId('target').value = target;
  }
  update(byId('process'), nodes.get(target).processes.map(name => option(name, name)));
  update(byId('hang-process'), nodes.get(target).hangable.map(name => option(name, name)));
  update(byId('partition-from'), option('', 'from all'), others.map(name => option(name, `from ${name}`)));
  for (const element of byId('faults').querySelectorAll('[data-engines]')) {
    element.hidden = !engine;
  }
  update(byId('target-note'), describe(target, engine, redundancy), target === layout.node && ' It serves this page.');
}

const option = (value, text) => html('option', { value, 'data-key': text }, text);

function describe(name, engine, redundancy) {
  const state = engine ? redundancy.engines[name].state : (redundancy.cards[name].up ? 'card' : 'down');
  const roles = {
    active: 'is the active engine',
    standby: 'is a standby',
    syncing: 'is catching up with the active engine',
    card: 'is a line card',
    down: 'is silent: dead, frozen or cut off',
  };
  return `${name} ${roles[state]}.`;
}
