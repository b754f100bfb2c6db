// The timeline: a lane for each node, and the events in words.

import { byId, html, pill, svg, update } from './dom.js';
import { clip, count, exactTime, words } from './format.js';
import { answers, eventKey, history } from './model.js';
import { inWindow, timeAxis, timeScale } from './plot.js';

const MOST_ROWS = 200;
const LANE_HEIGHT = 19;
const LANE_LEFT = 52;

/** By falling weight. Where events crowd in a lane, the weightiest is drawn. */
const KINDS = {
  bad: ['fault', 'node-lost', 'session-lost', 'process-crashed', 'session-unreplicated', 'storage-problem', 'bad-update',
    'path-lost', 'binding-dropped', 'table-purged', 'protocol-overload', 'configuration-differs'],
  good: ['became-active', 'session-continued', 'standby-ready', 'session-mirrored', 'life-support-ended', 'binding-active',
    'process-restarted', 'checksums-matched', 'path-repaired'],
  warn: ['life-support-started', 'standby-suspended', 'log-gap', 'ring-changed', 'protocol-failover', 'epoch-refused',
    'nomination-denied', 'routes-retained', 'checksums-differed', 'connection-refused'],
  muted: ['membership', 'node-reachable', 'checkpoint-written', 'protocol-checkpoint', 'connect-failed', 'path-found',
    'binding-accepted', 'binding-resynced', 'journal-replayed'],
};
const TONES = new Map(Object.entries(KINDS).flatMap(([tone, kinds]) => kinds.map(kind => [kind, tone])));
const WEIGHTS = ['muted', 'accent', 'warn', 'good', 'bad'];

const toneOf = event => TONES.get(event.kind) ?? 'accent';

export function start(changed) {
  byId('event-filter').addEventListener('input', changed);
  byId('routine-events').addEventListener('change', changed);
}

export function render() {
  const wanted = byId('event-filter').value.trim().toLowerCase();
  const routine = byId('routine-events').checked;
  const events = history.events.filter(event =>
    (routine || toneOf(event) !== 'muted') &&
    (!wanted || `${event.node} ${event.kind} ${words(event.kind)} ${event.text}`.toLowerCase().includes(wanted)));
  update(byId('lanes'), lanes(events.filter(event => inWindow(event.timeMillis))));
  const hidden = events.length - MOST_ROWS;
  update(byId('event-list'),
    events.slice(-MOST_ROWS).reverse().map(row),
    hidden > 0 && note(`${count(hidden)} older ones are left out. The filter searches them too.`),
    events.length === 0 && note('No events.'));
}

const note = text => html('li', {}, html('span', { class: 'muted full' }, text));

function row(event) {
  return html('li', { 'data-key': eventKey(event) },
    html('span', { class: 'muted' }, exactTime(event.timeMillis)),
    html('b', {}, event.node),
    pill(toneOf(event), words(event.kind)),
    html('bdi', {}, event.text));
}

function lanes(events) {
  const { engines, cards } = answers.layout.value;
  const nodes = [...Object.keys(engines), ...Object.keys(cards)];
  const width = byId('lanes').clientWidth;
  const height = nodes.length * LANE_HEIGHT + 20;
  const right = width - 6;
  const x = timeScale(LANE_LEFT, right);
  const lane = (node, index) => {
    const y = (index + 0.5) * LANE_HEIGHT;
    return svg('g', {},
      svg('text', { class: 'label', x: 0, y: y + 4 }, clip(node, 7)),
      svg('path', { class: 'grid', d: `M${LANE_LEFT} ${y}H${right}` }),
      thinned(events.filter(event => event.node === node)).map(event =>
        svg('circle', { class: `dot ${toneOf(event)}`, cx: x(event.timeMillis), cy: y, r: 4 },
          svg('title', {}, `${exactTime(event.timeMillis)} ${event.text}`))));
  };
  return svg('svg', { class: 'plot', width, height, role: 'img', 'aria-label': 'The events below, in a lane for each node' },
    nodes.map(lane),
    timeAxis(LANE_LEFT, right, height - 4));
}

/** One event for each half second. */
function thinned(events) {
  const weight = event => WEIGHTS.indexOf(toneOf(event));
  const slots = new Map();
  for (const event of events) {
    const slot = Math.floor(event.timeMillis / 500);
    if (!slots.has(slot) || weight(event) > weight(slots.get(slot))) {
      slots.set(slot, event);
    }
  }
  return [...slots.values()];
}
