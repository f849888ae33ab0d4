#pragma once

#include <string_view>

namespace penumbra {

inline constexpr std::string_view reportStyle = R"(
* { box-sizing: border-box; }
body { margin: 0; background: #f4f5f8; color: #1a202b;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
header { color: #c5ccd8; background: linear-gradient(105deg, #141922 55%, #3a2a22 80%, #b4570f 115%); }
header > div, main { max-width: 1180px; margin: auto; padding: 32px 24px; }
main { padding-top: 8px; }
h1 { margin: 2px 0 6px; font-size: 32px; line-height: 1.2; color: #fff; overflow-wrap: anywhere; }
h2 { margin: 36px 0 4px; font-size: 21px; }
header p { margin: 0; }
.brand { color: #ffa95e; font-size: 13px; font-weight: 600; letter-spacing: .12em; text-transform: uppercase; }
main p { margin: 0 0 14px; max-width: 860px; color: #5b6472; }
main p.verdict { margin: 8px 0; color: #1a202b; font-size: 17px; }
main p.answer { margin: 8px 0; color: #1a202b; font-size: 21px; line-height: 1.4; }
pre { margin: 0; padding: 14px 16px; font: 13.5px/1.5 ui-monospace, Consolas, "DejaVu Sans Mono", monospace; }
tr.chosen, tr.chosen:hover { background: #fff4ea; }
main p.warning { margin: 14px 0; padding: 10px 14px; border-left: 4px solid #c62f2f; background: #fdecec; color: #7a1717; }
small { color: #5b6472; font-weight: 400; }
.folded { border-top: 1px solid #edf0f4; }
.folded > summary { color: #5b6472; font-size: 13px; }
details.folded > div { padding: 16px; }
.card { margin: 14px 0; background: #fff; border: 1px solid #e1e5ec; border-radius: 10px; overflow-x: auto; }
.plot { display: block; width: 100%; min-width: 640px; max-width: 1040px; height: auto; margin: auto; }
.name { font: 13px/1.5 ui-monospace, Consolas, "DejaVu Sans Mono", monospace; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 7px 7px; text-align: right; white-space: nowrap; }
tbody tr { border-top: 1px solid #edf0f4; }
tbody tr:hover { background: #f8f9fb; }
thead th { color: #5b6472; font-size: 12.5px; font-weight: 600; vertical-align: bottom; }
tr > :first-child { min-width: 170px; padding-left: 16px; text-align: left; white-space: normal; }
tr > :last-child { padding-right: 16px; }
.best .name, .best.name { color: #b4470b; font-weight: 700; }
.least { font-weight: 700; }
.tag { padding: 1px 7px; border-radius: 9px; background: #e8edf4; color: #44576f; font: 11px system-ui, sans-serif;
  white-space: nowrap; }
.bar { display: flex; width: 100px; height: 9px; }
.bar i { background: #b9c4d3; }
.bar i + i { background: #e8701a; }
figure { margin: 0; min-width: 0; }
figcaption { padding-top: 4px; color: #5b6472; font-size: 13px; }
img { display: block; width: 100%; border-radius: 6px; }
.grid-of { display: grid; gap: 16px; padding: 16px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 330px), 1fr)); }
.grid-of.wide { grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); }
.grid-of.crops { gap: 12px; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)); }
.crops img { image-rendering: pixelated; outline: 1px solid #e1e5ec; }
h3 { margin: 14px 16px -4px; font-size: 15px; }
.marked { position: relative; }
.marked b { position: absolute; border: 2px solid #e8701a; border-radius: 3px; }
.marked span { float: left; padding: 0 5px 0 3px; background: #e8701a; color: #fff; font-size: 12px; line-height: 1.3; }
details + details { border-top: 1px solid #edf0f4; }
summary { padding: 9px 16px; cursor: pointer; }
details > div { padding: 0 16px 16px 33px; }
dl { columns: 250px; column-gap: 36px; margin: 6px 0 14px; font-size: 13px; }
dl div { display: flex; justify-content: space-between; gap: 14px; break-inside: avoid; }
dt { color: #5b6472; white-space: nowrap; }
dd { margin: 0; text-align: right; overflow-wrap: anywhere; }
h4 { margin: 10px 0 0; font-size: 13px; }
)";

}  // namespace penumbra
