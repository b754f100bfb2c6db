// Numbers and words, as the page shows them.

export const UNKNOWN = '–';

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 });
const timeOfDay = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' };
const seconds = new Intl.DateTimeFormat('en', timeOfDay);
const millis = new Intl.DateTimeFormat('en', { ...timeOfDay, fractionalSecondDigits: 3 });

export const count = value => (value === null || value === undefined ? UNKNOWN : whole.format(value));
export const compact = value => short.format(value);
export const time = timeMillis => seconds.format(timeMillis);
export const exactTime = timeMillis => millis.format(timeMillis);
export const words = keyword => keyword.replaceAll('-', ' ');
export const plural = (value, one, many = `${one}s`) => `${count(value)} ${value === 1 ? one : many}`;
export const clip = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/** The nodes that a path from a card to an engine passes through, if there are any. */
export const via = path => (path.length > 2 ? ` via ${path.slice(1, -1).join(', ')}` : '');

export function bytes(value) {
  const units = ['B', 'KiB', 'MiB', 'GiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, value)) / 10));
  const scaled = value / 1024 ** power;
  return `${Number(scaled.toFixed(scaled < 10 ? 1 : 0))} ${units[power]}`;
}

export function duration(lengthMillis) {
  const total = Math.floor(lengthMillis / 1000);
  const parts = [
    [Math.floor(total / 86400), 'd'],
    [Math.floor(total / 3600) % 24, 'h'],
    [Math.floor(total / 60) % 60, 'min'],
    [total % 60, 's'],
  ];
  const first = parts.findIndex(([value, unit]) => value > 0 || unit === 's');
  return parts.slice(first, first + 2).map(part => part.join(' ')).join(' ');
}

const ENGINE_TONES = { active: 'good', standby: 'accent', syncing: 'warn', down: 'bad' };
const PROTECTION_TONES = { mirrored: 'good', 'life-support': 'warn', syncing: 'accent', unreplicated: 'bad' };

export const established = session => session.state === 'established';
export const engineTone = state => ENGINE_TONES[state] ?? 'muted';
export const sessionTone = session => (established(session) ? PROTECTION_TONES[session.protection] : 'muted');

/** What protects an established session, or else how far it has come. */
export const sessionWord = session => words(established(session) ? session.protection : session.state);
