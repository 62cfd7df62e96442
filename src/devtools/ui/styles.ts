/** The panel's style sheet. Sizes are in pixels, since `rem` would follow the page. */
export const STYLES = /* css */ `
/* Important, because only that outranks a rule of the page that matches the host. */
:host { all: initial !important; display: contents !important; }
:host::before, :host::after { content: none !important; }
:host([inline]) > div, :host([inline]) .root { height: 100%; }
:host([inline]) .panel { min-height: 320px; border: 1px solid var(--line); border-radius: 10px; overflow: hidden; }
* { box-sizing: border-box; scrollbar-width: thin; }

.root {
  color-scheme: light dark;
  --surface: light-dark(#ffffff, #111a21);
  --raised: light-dark(#f6f8fa, #17232c);
  --sunken: light-dark(#ebf0f4, #1f2d38);
  --line: light-dark(#dbe3e9, #2a3a46);
  --text: light-dark(#12222d, #e5edf2);
  --muted: light-dark(#526572, #9aadba);
  --accent: light-dark(#0b6e8a, #5cc8e6);
  --chosen: light-dark(#e4f3f8, #14313d);
  --good: light-dark(#166b3c, #6fd49b);
  --warn: light-dark(#825000, #f0bd62);
  --bad: light-dark(#b3261e, #ff9d94);
  --violet: light-dark(#7139ad, #c9a5f2);
  --tone: var(--muted);
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  direction: ltr;
  color: var(--text);
  font: 12.5px/1.45 Inter, system-ui, sans-serif;
}
.root[data-theme=light] { color-scheme: light; }
.root[data-theme=dark] { color-scheme: dark; }
[data-tone=fresh], [data-tone=done] { --tone: var(--good); }
[data-tone=stale], [data-tone=forced] { --tone: var(--warn); }
[data-tone=loading], [data-tone=running] { --tone: var(--accent); }
[data-tone=paused], [data-tone=write] { --tone: var(--violet); }
[data-tone=error], [data-tone=failed] { --tone: var(--bad); }

button, input, select { margin: 0; color: inherit; font: inherit; }
button { padding: 0; border: 0; background: none; cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.code { font-family: var(--mono); font-size: 12px; }
.muted { color: var(--muted); }
.cut { min-width: 0; overflow: hidden; text-overflow: ellipsis; }
.grow { flex: 1; }
.icon { flex: none; width: 14px; height: 14px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.logo { flex: none; fill: var(--accent); }
.logo path { fill: none; stroke: var(--surface); stroke-width: 1.8; stroke-linecap: round; }

.launcher, .dock { position: fixed; z-index: 2147483000; }
.launcher { display: flex; align-items: center; padding: 6px; border: 1px solid var(--line); border-radius: 14px; background: var(--surface); box-shadow: 0 4px 16px #0003; }
.launcher:hover { border-color: var(--accent); }
.launcher span { padding: 0 8px; color: var(--warn); font-weight: 600; }
.launcher[data-corner^=top] { top: 16px; }
.launcher[data-corner^=bottom] { bottom: 16px; }
.launcher[data-corner$=left] { left: 16px; }
.launcher[data-corner$=right] { right: 16px; }
.dock { inset: auto 0 0; max-height: 100dvh; border-top: 1px solid var(--line); box-shadow: 0 -8px 28px #0002; }
.handle { position: absolute; inset: -4px 0 auto; height: 7px; cursor: ns-resize; touch-action: none; user-select: none; }
.handle:hover, .handle:focus-visible { outline: 0; background: var(--accent); }
@media print { .launcher, .dock { display: none; } }

.panel { container-type: inline-size; position: relative; display: flex; flex-direction: column; height: 100%; background: var(--surface); }
.head { display: flex; flex: none; gap: 6px; align-items: center; height: 42px; padding: 0 8px 0 12px; border-bottom: 1px solid var(--line); background: var(--raised); }
.brand { display: flex; gap: 8px; align-items: center; margin-right: 10px; font-size: 13px; font-weight: 650; white-space: nowrap; }
.tabs { display: flex; flex: 1; align-self: stretch; min-width: 0; overflow-x: auto; }
.tabs button { padding: 0 12px; color: var(--muted); font-weight: 550; white-space: nowrap; }
.tabs button:hover, .tabs [aria-selected=true] { color: var(--text); }
.tabs [aria-selected=true] { box-shadow: inset 0 -2px var(--accent); }
.user { display: flex; flex: none; gap: 6px; align-items: center; margin: 0 4px; color: var(--muted); }
.user > :first-child { max-width: 16cqw; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.count { padding: 1px 6px; border-radius: 9px; background: var(--sunken); font-size: 11px; font-variant-numeric: tabular-nums; }
.body { display: flex; flex: 1; flex-direction: column; min-height: 0; }

.button, .chip, input, select { height: 26px; padding: 0 9px; border: 1px solid var(--line); border-radius: 6px; background: var(--surface); white-space: nowrap; }
.button, .chip { display: inline-flex; flex: none; gap: 6px; align-items: center; }
.button:hover:enabled, .chip:hover { border-color: var(--muted); }
.button:disabled { opacity: 0.5; cursor: not-allowed; }
.button.plain { padding: 0 6px; border-color: transparent; background: none; }
.button[aria-pressed=true] { --tone: var(--warn); }
[aria-pressed=true], .button[data-tone] { border-color: var(--tone); background: color-mix(in srgb, var(--tone) 11%, var(--surface)); color: var(--tone); }
.link { margin-right: 10px; color: var(--accent); text-align: left; text-decoration: underline; }
.toolbar { display: flex; flex-wrap: wrap; gap: 6px; padding: 8px 12px; border-bottom: 1px solid var(--line); }
.toolbar input { flex: 1 1 150px; min-width: 0; }
::placeholder { color: var(--muted); }
.chips { display: flex; gap: 4px; max-width: 100%; overflow-x: auto; }
.chip { border-radius: 13px; }
.chip b { font-weight: 650; font-variant-numeric: tabular-nums; }
.chip::before { content: ''; width: 7px; height: 7px; border-radius: 50%; background: var(--tone); }
.badge { flex: none; padding: 1px 7px; border-radius: 9px; background: color-mix(in srgb, var(--tone) 12%, var(--surface)); color: var(--tone); font-size: 11px; font-weight: 600; }
.empty { display: grid; flex: 1; gap: 2px; place-content: center; padding: 16px; color: var(--muted); text-align: center; }
.empty strong { color: var(--text); font-size: 14px; }

.split { display: flex; flex: 1; min-height: 0; }
.list { flex: 1; min-width: 0; contain: strict; overflow: hidden auto; overflow-anchor: none; overscroll-behavior: contain; }
.row { display: flex; gap: 8px; align-items: center; padding: 0 12px; white-space: nowrap; cursor: default; }
.row:hover { background: var(--raised); }
.row[aria-selected=true] { background: var(--chosen); box-shadow: inset 2px 0 var(--accent); }
.list[aria-activedescendant]:focus-visible { outline: 0; }
.list:focus-visible [aria-selected=true] { outline: 1px solid var(--accent); outline-offset: -1px; }
.state { display: flex; flex: none; width: 58px; }
.figure { flex: none; min-width: 40px; color: var(--muted); font-variant-numeric: tabular-nums; text-align: right; }
.subscribers { display: flex; gap: 4px; align-items: center; justify-content: end; }

.details { display: flex; flex: 1; flex-direction: column; gap: 10px; min-width: 0; min-height: 0; padding-top: 12px; overflow-y: auto; border-left: 1px solid var(--line); overflow-wrap: anywhere; }
.details > :not(.list) { flex: none; margin: 0 12px; }
.title { display: flex; gap: 8px; align-items: baseline; justify-content: space-between; }
.title .muted { flex: none; }
.actions { display: flex; flex-wrap: wrap; gap: 6px; }
.facts { display: grid; grid-template-columns: auto 1fr; gap: 2px 16px; }
.facts > div { display: contents; }
dt { color: var(--muted); white-space: nowrap; }
dd { margin: 0; }
.layer { padding: 8px 10px; border: 1px solid var(--line); border-radius: 8px; }
.changes { margin: 4px 0 0; padding: 0; list-style: none; }
del { color: var(--bad); }
ins { color: var(--good); text-decoration: none; }

.tree { min-height: 110px; border-top: 1px solid var(--line); background: var(--raised); font: 12px var(--mono); }
.tree .row { gap: 0; padding-left: 8px; white-space: pre; }
.tree .row:hover { background: var(--sunken); }
.twisty { display: flex; flex: none; width: 16px; color: var(--muted); }
[aria-expanded=true] .icon { rotate: 90deg; }
.name { color: var(--violet); }
[data-type=string] { color: var(--good); }
[data-type=number], [data-type=bigint], [data-type=boolean] { color: var(--accent); }
[data-type=object], [data-type=undefined], [data-type=function] { color: var(--muted); }

.below { flex-direction: column; }
.below .details { flex: none; max-height: 50%; padding-bottom: 12px; border-top: 1px solid var(--line); border-left: 0; }
.span { display: grid; grid-template-columns: 56px minmax(0, 3fr) minmax(0, 4fr) minmax(0, 4fr) 52px 86px; }
.span.first:not(:first-child) { border-top: 1px solid var(--line); }
.time { font-size: 11px; font-variant-numeric: tabular-nums; }
.outcome { display: flex; gap: 4px; align-items: center; }
.track { position: relative; align-self: stretch; margin-right: 3px; background: linear-gradient(90deg, var(--sunken) 1px, #0000 0) 0 0 / 25%; }
.bar, .wait { position: absolute; top: calc(50% - 5px); height: 10px; min-width: 3px; }
.bar { border-radius: 3px; background: var(--tone); }
.bar[data-tone=aborted], .bar[data-tone=cancelled] { background: repeating-linear-gradient(135deg, var(--muted) 0 2px, var(--sunken) 0 5px); }
.wait { border-left: 3px solid var(--bad); background: linear-gradient(var(--muted) 0 0) center / 100% 1px no-repeat var(--surface); }
@media (forced-colors: active) {
  .bar, .wait, .chip::before { forced-color-adjust: none; }
  [aria-selected=true], [aria-pressed=true] { outline: 1px solid Highlight; outline-offset: -2px; }
}

@container (max-width: 640px) {
  .wide, .time, .span .figure, .chip::before { display: none; }
  .brand { margin: 0; }
  .head { flex-wrap: wrap; row-gap: 0; height: auto; }
  .tabs { height: 41px; }
  .user { flex-basis: 100%; order: 1; margin: 4px 6px; }
  .user > :first-child { max-width: 70cqw; }
  .tabs button { padding: 0 6px; }
  .chips { order: 1; }
  .chip { gap: 4px; padding: 0 6px; color: var(--tone); font-size: 11px; }
  .split { flex-direction: column; }
  .details { flex: 2; border-top: 1px solid var(--line); border-left: 0; }
  .span { grid-template-columns: minmax(0, 3fr) minmax(0, 1fr) 76px; gap: 0 6px; align-content: center; line-height: 14px; }
  .span > * { grid-row: 1 / 3; }
  .span .code { grid-area: 1 / 1; font-size: 11px; }
  .span .why { grid-area: 2 / 1; font-size: 10px; }
}
@container (max-width: 400px) { .brand { display: none; } }
`
