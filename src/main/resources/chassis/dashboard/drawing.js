// The chassis in three rows: engines with the sync log between them, cards bound to them, and each card's peers.

import { byId, onClick, svg, update } from './dom.js';
import { clip, count, engineTone, established, plural, sessionTone, sessionWord, via } from './format.js';
import { answers, selection } from './model.js';

/** The width of a node's box, and the least room that it takes in a row. Many engines get narrow boxes. */
const WIDE = { width: 156, slot: 190 };
const NARROW = { width: 80, slot: 102 };

const ENGINE_HEIGHT = 74;
const CARD_HEIGHT = 56;
const ROW_GAP = 72;
const PEER_GAP = 34;
const PEER = { width: 132, height: 42, pitch: 142 };
const DOT_PITCH = 11;

/** A wide chassis shrinks to fit the panel, but no further than this. Then it scrolls. */
const SMALLEST_SCALE = 0.75;

/** With more pairs of a card and an engine, backups are drawn just for the selected node. */
const MOST_BACKUP_LINES = 12;

export function start(changed) {
  const drawing = byId('drawing');
  const selectNode = name => {
    selection.node = name;
    changed();
  };
  onClick(drawing, 'node', selectNode);
  onClick(drawing, 'peer', name => {
    selection.peer = name;
    changed();
    byId('session').scrollIntoView({ block: 'nearest' });
  });
  drawing.addEventListener('keydown', event => {
    if (event.target.dataset.node && (event.key === 'Enter' || event.key === ' ')) {
      event.preventDefault();
      selectNode(event.target.dataset.node);
    }
  });
}

export function render() {
  const redundancy = answers.redundancy.value;
  if (!redundancy) {
    return;
  }
  const room = byId('drawing').clientWidth;
  const engines = Object.keys(redundancy.engines).sort();
  const cards = Object.keys(redundancy.cards).sort();
  const engineBox = engines.length * WIDE.slot > room ? NARROW : WIDE;
  const width = Math.max(room, engineBox.slot * engines.length, WIDE.slot * cards.length);
  const engineY = 16 + arcHeight(engines.length - 1);
  const cardY = engineY + ENGINE_HEIGHT + ROW_GAP;
  const places = new Map([...spread(engines, width, engineY, engineBox), ...spread(cards, width, cardY, WIDE)]);
  const sessions = [...(answers.sessions.value?.values() ?? [])];
  const peerRows = cards.map(card =>
    peers(places.get(card), width / cards.length, sessions.filter(session => session.card === card)));
  const height = Math.max(...peerRows.map(row => row.bottom)) + 8;
  const scale = Math.max(SMALLEST_SCALE, room / width);
  const size = { width: Math.floor(width * scale), height: Math.ceil(height * scale), viewBox: `0 0 ${width} ${height}` };
  update(byId('chassis-title'), `${answers.layout.value.topology === 'ring' ? 'Ring' : 'Star'} of `,
    `${plural(engines.length, 'engine')}, ${plural(cards.length, 'line card')}`);
  update(byId('drawing'), svg('svg', { ...size, role: 'group', 'aria-label': 'Engines, cards and peers' },
    svg('g', {}, bindings(places, engines.length * cards.length <= MOST_BACKUP_LINES)),
    svg('g', {}, engines.map(name => syncLog(name, engines, places, redundancy))),
    svg('g', {}, engines.map(name => engine(name, places.get(name), redundancy))),
    svg('g', {}, cards.map(name => card(name, places.get(name), redundancy.cards[name]))),
    svg('g', { class: answers.sessions.fresh ? null : 'stale' }, peerRows.map(row => row.shapes))));
}

/** Pairs of a name and its place, where x and y are the middle of its box's top edge. */
function spread(names, rowWidth, y, { width }) {
  return names.map((name, index) => [name, { x: Math.round((rowWidth * (index + 0.5)) / names.length), y, width }]);
}

const arcHeight = slots => Math.min(90, 14 + 12 * slots);

function node(name, { x, y, width }, height, tone, state, lines) {
  const left = x - width / 2;
  const narrow = width === NARROW.width;
  const role = narrow ? { class: 'toned', x: left + 10, y: y + 43 } : { class: 'toned end', x: left + width - 10, y: y + 22 };
  const shown = narrow ? ['', lines[0]] : lines;
  const attributes = {
    class: `node ${tone} ${state === 'down' ? 'down' : ''}`,
    'data-node': name,
    'data-key': name,
    tabindex: 0,
    role: 'button',
    'aria-pressed': String(selection.node === name),
    'aria-label': [name, state, ...lines].join(', '),
  };
  return svg('g', attributes,
    svg('title', {}, name),
    svg('rect', { class: 'ring', x: left - 4, y: y - 4, width: width + 8, height: height + 8, rx: 11 }),
    svg('rect', { class: 'box', x: left, y, width, height, rx: 8 }),
    svg('text', { class: 'name', x: left + 10, y: y + 23 }, clip(name, narrow ? 6 : 8)),
    svg('text', role, state.toUpperCase()),
    shown.map((line, index) => svg('text', { class: 'label', x: left + 10, y: y + 43 + 17 * index }, line)));
}

function engine(name, place, redundancy) {
  const { state, sequence, sessionsMirrored } = redundancy.engines[name];
  const newest = redundancy.engines[redundancy.active]?.sequence;
  let lines = ['silent'];
  if (state === 'active') {
    lines = [`epoch ${count(redundancy.epoch)}`, `sequence ${count(sequence)}`];
  } else if (state !== 'down') {
    const lag = newest === undefined ? null : Math.max(0, newest - sequence);
    lines = [
      lag === null ? `at ${count(sequence)}` : `lag ${count(lag)}`,
      `mirrors ${plural(sessionsMirrored, 'session')}`,
    ];
  }
  return node(name, place, ENGINE_HEIGHT, engineTone(state), state, lines);
}

function card(name, place, { up, master, epoch }) {
  if (!up) {
    return node(name, place, CARD_HEIGHT, 'bad', 'down', ['silent']);
  }
  const line = `${count(answers.entries.fresh?.get(name))} routes${epoch > 0 ? ` · epoch ${count(epoch)}` : ''}`;
  return node(name, place, CARD_HEIGHT, master ? 'muted' : 'warn', master ? 'up' : 'no master', [line]);
}

/** The arrow by which a standby gets the sync log. In a ring, one that passes over an engine is a repair. */
function syncLog(name, engines, places, redundancy) {
  const { upstream, state } = redundancy.engines[name];
  if (!places.has(upstream) || state === 'down') {
    return null;
  }
  const [from, to] = [engines.indexOf(upstream), engines.indexOf(name)];
  const ring = answers.layout.value.topology === 'ring';
  const between = [...engines, ...engines].slice(from + 1, to < from ? to + engines.length : to);
  const skipped = ring && state === 'standby' ? between : [];
  const repair = skipped.some(other => redundancy.engines[other].state !== 'standby');
  const wire = `wire ${state === 'syncing' ? 'catching-up' : ''}`;
  const way = Math.sign(to - from);
  const [start, end] = [places.get(upstream), places.get(name)];
  const attributes = { class: repair ? 'warn repair' : 'accent', 'data-key': name };
  const title = svg('title', {}, `${name} gets the sync log from ${upstream}`);
  if (Math.abs(to - from) === 1 && !repair) {
    const y = start.y + ENGINE_HEIGHT / 2;
    const tip = end.x - way * (end.width / 2 + 4);
    return svg('g', attributes, title,
      svg('path', { class: wire, d: `M${start.x + (way * start.width) / 2} ${y}H${tip - way * 6}` }),
      svg('path', { class: 'dot', d: `M${tip} ${y}l${-way * 9} -5v10z` }));
  }
  const [x1, x2] = [start.x + way * 20, end.x - way * 20];
  const top = start.y - arcHeight(Math.abs(to - from));
  const d = `M${x1} ${start.y}V${top + 10}q0 -10 ${way * 10} -10H${x2 - way * 10}q${way * 10} 0 ${way * 10} 10V${end.y - 11}`;
  return svg('g', attributes, title,
    svg('path', { class: wire, d }),
    svg('path', { class: 'dot', d: `M${x2} ${end.y - 5}l-5 -9h10z` }),
    repair && svg('text', { class: 'toned middle', x: (x1 + x2) / 2, y: top - 5 },
      `repaired round ${clip(skipped.join(', '), 40)}`));
}

function bindings(places, allBackups) {
  const backups = [];
  const actives = [];
  for (const [card, protocols] of Object.entries(answers.bindings.value ?? {})) {
    const all = Object.entries(protocols);
    const engines = new Set(all.flatMap(([, binding]) => [binding.active, ...binding.backups]));
    for (const engine of [...engines].filter(name => places.has(name) && places.has(card))) {
      const served = all.filter(([, binding]) => binding.active === engine).map(([name]) => name.toUpperCase());
      const [from, to] = [places.get(card), places.get(engine)];
      // The ends are drawn towards each other, so that a node's lines do not all meet in one point.
      const lean = Math.max(-0.35, Math.min(0.35, (to.x - from.x) / 1200));
      const [x1, x2] = [from.x + lean * from.width, to.x - lean * to.width];
      const middle = from.y - ROW_GAP / 2;
      const d = `M${x1} ${from.y}C${x1} ${middle} ${x2} ${middle} ${x2} ${to.y + ENGINE_HEIGHT}`;
      if (served.length > 0) {
        // The label stands on the curve, three tenths of the way up.
        const label = { class: 'toned middle halo', x: x1 + (x2 - x1) * 0.216, y: from.y - ROW_GAP * 0.342 + 4 };
        const path = all.find(([, binding]) => binding.active === engine)[1].engines[engine].path;
        actives.push(svg('g', { class: 'good' },
          svg('path', { class: 'wire', d }),
          svg('text', label, served.join(' · '), via(path))));
      } else if (allBackups || [card, engine].includes(selection.node)) {
        backups.push(svg('path', { class: 'wire backup', d }));
      }
    }
  }
  return [backups, actives];
}

/** A box for each peer if they fit in a row below the card, and otherwise a dot for each. */
function peers(card, slotWidth, sessions) {
  const top = card.y + CARD_HEIGHT + PEER_GAP;
  if (sessions.length === 0) {
    return { shapes: [], bottom: card.y + CARD_HEIGHT };
  }
  if (sessions.length * PEER.pitch <= slotWidth) {
    const place = index => card.x + (index - (sessions.length - 1) / 2) * PEER.pitch;
    return { shapes: sessions.map((session, index) => peerBox(session, card, place(index), top)), bottom: top + PEER.height };
  }
  const columns = Math.min(sessions.length, Math.floor((slotWidth - 24) / DOT_PITCH));
  const left = card.x - ((columns - 1) * DOT_PITCH) / 2;
  const dots = sessions.map((session, index) => svg('circle', {
    class: `peer dot ${sessionTone(session)} ${established(session) ? '' : 'hollow'}`,
    'data-peer': session.name,
    cx: left + (index % columns) * DOT_PITCH,
    cy: top + 16 + Math.floor(index / columns) * DOT_PITCH,
    r: 4,
  }, svg('title', {}, `${session.name}: ${sessionWord(session)}`)));
  const mirrored = sessions.filter(session => established(session) && session.protection === 'mirrored').length;
  const shapes = svg('g', {},
    svg('path', { class: 'wire thin muted', d: `M${card.x} ${card.y + CARD_HEIGHT}V${top - 14}` }),
    svg('text', { class: 'label middle', x: card.x, y: top + 2 }, `${plural(sessions.length, 'peer')}, ${count(mirrored)} mirrored`),
    dots);
  return { shapes, bottom: top + 10 + Math.ceil(sessions.length / columns) * DOT_PITCH };
}

function peerBox(session, card, x, y) {
  const start = card.y + CARD_HEIGHT;
  const middle = start + PEER_GAP / 2;
  const from = card.x + (x - card.x) / 6;
  return svg('g', { class: `peer ${sessionTone(session)}`, 'data-peer': session.name },
    svg('title', {}, `${session.name}, ${session.address}, AS ${session.asn}`),
    svg('path', {
      class: `wire thin ${established(session) ? '' : 'catching-up'}`,
      d: `M${from} ${start}C${from} ${middle} ${x} ${middle} ${x} ${y}`,
    }),
    svg('rect', { class: 'box', x: x - PEER.width / 2, y, width: PEER.width, height: PEER.height, rx: PEER.height / 2 }),
    svg('text', { class: 'middle', x, y: y + 18 }, clip(session.name, 16)),
    svg('text', { class: 'toned middle', x, y: y + 33 }, sessionWord(session)));
}
