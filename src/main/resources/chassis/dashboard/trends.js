// The plots of routes, updates and lost packets.

import { byId, html, update } from './dom.js';
import { count } from './format.js';
import { history, now } from './model.js';
import { plot } from './plot.js';

const HEIGHT = 132;

const PLOTS = [
  {
    id: 'routes',
    title: 'Routes',
    empty: 'No answer yet',
    lines: [
      { label: 'BGP', series: history.prefixes, tone: 'accent' },
      { label: 'Emptiest card', series: history.entries, tone: 'good' },
    ],
  },
  {
    id: 'updates',
    title: 'BGP UPDATE messages a second',
    empty: 'No answer yet',
    lines: [
      { label: 'In', series: history.updatesReceived, tone: 'accent' },
      { label: 'Out', series: history.updatesSent, tone: 'other' },
    ],
  },
  {
    id: 'lost',
    title: 'Lost packets a second',
    empty: 'Not measured: no packet ports, and no lab probes',
    lines: [
      { label: 'Probes', series: history.probesLost, tone: 'bad' },
      { label: 'Ports', series: history.portDrops, tone: 'warn' },
    ],
  },
];

export function render() {
  for (const { id, title, empty, lines } of PLOTS) {
    const holder = byId(`${id}-plot`);
    update(holder, plot({ width: holder.clientWidth, height: HEIGHT, title, lines, empty }));
    update(byId(`${id}-legend`), lines.filter(line => line.series.points.length > 0).map(line =>
      html('li', {},
        html('span', { class: `line ${line.tone}` }),
        line.label,
        html('b', {}, count(line.series.current(now()))))));
  }
}
