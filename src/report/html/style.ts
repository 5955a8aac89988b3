/** The look of every page. Each colour is written once, as its light and its dark form. */

const THEME = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #0f1218); --card: light-dark(#fff, #181c25); --line: light-dark(#e2e5ea, #2a303c);
  --ink: light-dark(#171b24, #e9ecf2); --faint: light-dark(#5b6473, #9ba4b4); --wash: light-dark(#eef0f4, #222734);
  --accent: light-dark(#2f5fd0, #7aa2ff); --good: light-dark(#12744d, #55cf9b);
  --warn: light-dark(#935a00, #f0b44c); --bad: light-dark(#c0302b, #ff8a80);
  --c0: light-dark(#3b6fd8, #3f68c2); --c1: light-dark(#0f8079, #14776f); --c2: light-dark(#b4610d, #a55d17);
  --c3: light-dark(#8655c9, #7a52b8); --c4: light-dark(#c4456c, #b04466); --c5: light-dark(#52802a, #4e782b);
  --c6: light-dark(#187ba1, #1d6f8f); --c7: light-dark(#8a6a4b, #7d6247); --c8: light-dark(#687385, #566072);
}
:root[data-theme=light] { color-scheme: light }
:root[data-theme=dark] { color-scheme: dark }
@media print { :root { color-scheme: light; print-color-adjust: exact } #theme, .tools { display: none } }`;

const FRAME = `
* { box-sizing: border-box }
[hidden] { display: none !important }
body {
  max-width: 1200px; margin: 0 auto; padding: 32px clamp(12px, 3vw, 32px); background: var(--page); color: var(--ink);
  font: 14px/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif;
}
header { display: flex; gap: 16px; justify-content: space-between; align-items: start; margin-bottom: 20px }
h1 { margin: 0 0 8px; font-size: clamp(18px, 3vw, 26px); line-height: 1.2; overflow-wrap: anywhere }
h2 { margin: 0 0 4px; font-size: 16px }
p, li { overflow-wrap: anywhere }
p { margin: 8px 0 }
code { font: .93em ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; white-space: pre-wrap; unicode-bidi: isolate }
button, input { font: inherit; color: inherit }
button { cursor: pointer }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
#theme, .more, input { padding: 5px 12px; border: 1px solid var(--line); border-radius: 7px; background: var(--card) }
#theme { flex: none }
.kind { margin: 0 0 4px; color: var(--accent); font-size: 12px; font-weight: 700; letter-spacing: .08em; text-transform: uppercase }
.facts, .legend { display: flex; flex-wrap: wrap; gap: 6px; margin: 0; padding: 0; list-style: none }
.facts li { padding: 2px 10px; border: 1px solid var(--line); border-radius: 12px; color: var(--faint); font-size: 12px }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px }
section, .figures > div { padding: 18px 20px; border: 1px solid var(--line); border-radius: 12px; background: var(--card) }
section.notice { border-left: 4px solid var(--warn) }
section > ul { margin: 8px 0 0; padding-left: 20px }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 16px }
.about { margin: 0 0 14px; color: var(--faint) }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); gap: 16px; margin: 0 }
.figures dt, .figures dd + dd { color: var(--faint); font-size: 13px }
.figures dd { margin: 0 }
.figures dt + dd { font-size: 28px; font-weight: 700; letter-spacing: -.02em; line-height: 1.3; white-space: nowrap }
.advice { display: grid; grid-template-columns: max-content 1fr; gap: 14px 24px; margin: 0 }
.advice dt { font-size: 17px; font-weight: 700; text-align: right }
.advice dd, .advice p { margin: 0 }
.advice b { margin-right: 4px; padding: 2px 7px; border-radius: 5px; background: var(--wash) }
@media (width < 560px) { .advice { grid-template-columns: 1fr; gap: 4px } .advice dt { margin-top: 10px; text-align: left } }
.strong { font-weight: 700 } .faint { color: var(--faint) } .accent { color: var(--accent) }
.good { color: var(--good) } .warn { color: var(--warn) } .bad { color: var(--bad) }
footer { margin-top: 24px; color: var(--faint); font-size: 12px }
#tip {
  position: absolute; z-index: 9; max-width: min(420px, 90vw); padding: 8px 12px; border-radius: 8px; font-size: 13px;
  background: var(--ink); color: var(--card); white-space: pre-line; overflow-wrap: anywhere; pointer-events: none;
}
#tip::first-line { font-weight: 700 }`;

const TABLES = `
.data { margin-top: 8px }
.tools { display: flex; gap: 12px; align-items: center; margin-bottom: 6px; color: var(--faint) }
.tools input { width: 280px; min-width: 0; color: var(--ink) }
.tools output { margin-left: auto; font-size: 13px; white-space: nowrap }
.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 7px 10px; border-bottom: 1px solid var(--line); text-align: left }
tbody tr:hover { background: var(--wash) }
th { color: var(--faint); font-size: 12px; white-space: nowrap }
th button { padding: 0; border: 0; background: none }
th[aria-sort] { color: var(--ink) }
th[aria-sort=ascending] button::after { content: ' ↑' }
th[aria-sort=descending] button::after { content: ' ↓' }
.number { text-align: right; white-space: nowrap }
td.name { min-width: 180px; overflow-wrap: anywhere }
.meter { display: block; min-width: 90px; height: 8px; border-radius: 4px; background: var(--wash); color: var(--c0) }
.meter i { display: block; height: 100%; min-width: 2px; border-radius: 4px; background: currentColor }
.meter.good { color: var(--good) } .meter.warn { color: var(--warn) } .meter.bad { color: var(--bad) }`;

const CHARTS = `
.legend { gap: 4px 16px; margin-top: 12px; color: var(--faint); font-size: 13px }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 3px; background: var(--c) }
.split { display: flex; gap: 2px; height: 28px; overflow: hidden; border-radius: 7px }
.split i { min-width: 2px; background: var(--c) }
.parts { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: 14px 20px; margin: 14px 0 0 }
.parts dd { margin: 0 0 0 16px }
.parts dd + dd { color: var(--faint); font-size: 12px }
.histogram { display: flex; margin-top: 28px; border-top: 1px dashed var(--line); position: relative }
.histogram > small { position: absolute; top: -20px; color: var(--faint) }
.band { flex: 1; min-width: 0; display: grid; grid-template: 150px 22px / 100%; justify-items: center; align-items: end }
.band:hover { background: var(--wash) }
.band div { display: flex; gap: 1px; justify-content: center; align-items: end; width: 100%; height: 100%; border-bottom: 1px solid var(--faint) }
.band i { width: 36%; max-width: 28px; min-height: 2px; border-radius: 3px 3px 0 0; background: var(--c) }
.band small { color: var(--faint); font-size: 11px; white-space: nowrap }`;

const TREEMAP = `
.trail { display: flex; flex-wrap: wrap; gap: 8px; align-items: baseline; margin-bottom: 8px; overflow-wrap: anywhere }
.trail button { padding: 0; border: 0; background: none; color: var(--accent); text-decoration: underline }
.tiles { position: relative; height: 420px; margin: 0 -2px }
.tile, .tile i {
  position: absolute; overflow: hidden; container-type: size; padding: 0; background: var(--c) padding-box;
  color: #fff; font-style: normal; text-align: left;
}
.tile { border: 2px solid transparent; border-radius: 8px; cursor: default }
.tile[data-zoom] { cursor: zoom-in }
.tile:hover { filter: brightness(1.08) }
.tile:focus-visible { z-index: 1; outline: 3px solid var(--ink); outline-offset: -2px }
.tile i { border: solid var(--card); border-width: 1px 1px 0 0 }
.label { position: absolute; inset: 6px 8px auto; font-size: 13px; line-height: 1.35 }
.label, .label > * { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.group { --c: var(--wash); color: var(--ink) }
.group > .label { top: 3px }
.group > .label > * { display: inline; margin-right: 8px }
.inside { position: absolute; inset: 24px -1px 0 0 }
@container (width < 56px) or (height < 26px) { .label { display: none } .inside { top: -1px } }
@container (height < 44px) { .label > span { display: none } }`;

export const STYLE = [THEME, FRAME, TABLES, CHARTS, TREEMAP].join('').replace(/\n\s*/g, '');
