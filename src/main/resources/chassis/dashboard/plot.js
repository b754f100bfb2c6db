// Draws series against the last two minutes.

import { svg } from './dom.js';
import { compact } from './format.js';
import { history, now } from './model.js';
import { GAP_MILLIS, WINDOW_MILLIS } from './series.js';

const MARGIN = { left: 52, right: 6, top: 16, bottom: 20 };
const LABEL_WIDTH = 26;
const TIME_LABELS = ['2 min ago', '90 s', '60 s', '30 s', 'now'];

/**
 * A plot with axes, and a line for each takeover.
 * Lines are {series, tone}, and marks are {value, tone, label}. With no top, the axis fits the values.
 */
export function plot({ width, height, title, lines, marks = [], top = roundTop(lines), format = compact, empty }) {
  const box = { ...MARGIN, right: width - MARGIN.right, bottom: height - MARGIN.bottom };
  const x = timeScale(box.left, box.right);
  const y = value => box.bottom - (Math.min(value, top) / top) * (box.bottom - box.top);
  const across = (value, kind) => svg('path', { class: kind, d: `M${box.left} ${y(value)}H${box.right}` });
  const blank = lines.every(line => line.series.points.length === 0);
  return svg('svg', { class: 'plot', width, height, role: 'img', 'aria-label': title },
    [0, top / 2, top].map(value => [
      across(value, 'grid'),
      svg('text', { class: 'label end', x: box.left - 6, y: y(value) + 4 }, format(value)),
    ]),
    timeAxis(box.left, box.right, height - 4),
    takeovers(box, x),
    marks.map(mark => svg('g', { class: mark.tone },
      across(mark.value, 'mark'),
      svg('text', { class: 'toned halo', x: box.left + 4, y: y(mark.value) - 4 }, mark.label))),
    lines.map(line => trace(line, x, y)),
    blank && svg('text', { class: 'label middle halo', x: (box.left + box.right) / 2, y: y(top / 2) + 4 }, empty));
}

/** The same with no axes, for a row of a table. */
export function sparkline({ width, height, title, line, marks, top }) {
  const y = value => height - 1 - (Math.min(value, top) / top) * (height - 2);
  return svg('svg', { class: 'plot', width, height, role: 'img', 'aria-label': title },
    svg('rect', { class: 'ground', width, height, rx: 3 }),
    marks.map(mark => svg('path', { class: `mark ${mark.tone}`, opacity: 0.5, d: `M0 ${y(mark.value)}H${width}` })),
    trace(line, timeScale(0, width), y));
}

export function timeScale(left, right) {
  const endMillis = now();
  return timeMillis => Number((right - ((endMillis - timeMillis) / WINDOW_MILLIS) * (right - left)).toFixed(1));
}

export function timeAxis(left, right, y) {
  const last = TIME_LABELS.length - 1;
  const anchors = { 0: '', [last]: 'end' };
  return TIME_LABELS.map((label, index) =>
    svg('text', { class: `label ${anchors[index] ?? 'middle'}`, x: left + ((right - left) * index) / last, y }, label));
}

export const inWindow = timeMillis => timeMillis >= now() - WINDOW_MILLIS;

/** Each has the new active engine's name, unless the next one's would run into it. */
function takeovers(box, x) {
  const events = history.events.filter(event => event.kind === 'became-active' && inWindow(event.timeMillis));
  return events.map((event, index) => {
    const at = x(event.timeMillis);
    const crowded = index + 1 < events.length && x(events[index + 1].timeMillis) - at < LABEL_WIDTH;
    return svg('g', { class: 'muted' },
      svg('path', { class: 'mark', d: `M${at} ${box.top - 2}V${box.bottom}` }),
      !crowded && svg('text', { class: 'label end', x: at + 4, y: box.top - 6 }, event.node));
  });
}

function trace({ series, tone }, x, y) {
  const runs = [];
  let lastMillis = -Infinity;
  for (const [timeMillis, value] of series.points.filter(point => inWindow(point[0]))) {
    if (timeMillis - lastMillis > GAP_MILLIS) {
      runs.push([]);
    }
    runs.at(-1).push([x(timeMillis), y(value).toFixed(1)]);
    lastMillis = timeMillis;
  }
  const path = run => `M${run.join('L')}h0`;
  return svg('g', { class: tone },
    svg('path', { class: 'area', d: runs.map(run => `${path(run)}V${y(0)}H${run[0][0]}z`).join('') }),
    svg('path', { class: 'series', d: runs.map(path).join('') }));
}

/** The lowest round number above every value whose half is round too. */
function roundTop(lines) {
  const highest = Math.max(9, ...lines.flatMap(line => line.series.points.map(point => point[1])));
  const decade = 10 ** Math.floor(Math.log10(highest));
  return [2, 3, 4, 6, 8, 10, 20].map(step => step * decade).find(top => top > highest);
}
