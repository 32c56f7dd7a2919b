export const stylesheet = /* CSS */ `
:root {
  color-scheme: light dark;
  --text: #1f2328; --muted: #59636e; --page: #fff; --panel: #f6f8fa; --line: #d1d9e0; --accent: #5b43c4;
  --red: #b42318; --amber: #8a5a00; --blue: #0a4f9e; --removed: #ffebe9; --added: #dafbe1;
}
@media (prefers-color-scheme: dark) {
  :root {
    --text: #e6edf3; --muted: #9da7b3; --page: #0d1117; --panel: #161b22; --line: #30363d; --accent: #b4a4ff;
    --red: #ff8f87; --amber: #e3b341; --blue: #a5d6ff; --removed: #3c1618; --added: #12301c;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 1rem/1.6 system-ui, sans-serif; }
header, main { max-width: 52rem; margin: 0 auto; padding: 1rem 1.25rem; }
header { display: flex; justify-content: space-between; align-items: center; border-bottom: 1px solid var(--line); }
header a { text-decoration: none; }
main { padding-bottom: 4rem; overflow-wrap: anywhere; }
.name { display: flex; gap: 0.5rem; align-items: center; color: inherit; font-size: 1.2rem; font-weight: 700; }
.name img { width: 1.4rem; }
a { color: var(--accent); }
h1 { font-size: clamp(1.6rem, 5vw, 2.3rem); line-height: 1.2; margin: 1.5rem 0 1rem; }
h2 { margin-top: 2.25rem; font-size: 1.3rem; }
code { font: 0.875em ui-monospace, Menlo, Consolas, monospace; background: var(--panel); padding: 0.15em 0.3em; border-radius: 4px; }
pre { overflow-x: auto; padding: 1rem; background: var(--panel); border: 1px solid var(--line); border-radius: 8px; }
pre code { display: block; padding: 0; line-height: 1.55; }
.keyword { color: var(--accent); }
.literal { color: var(--blue); }
.comment, .directive { color: var(--muted); }
table { display: block; overflow-x: auto; border-collapse: collapse; }
th, td { padding: 0.35rem 0.75rem; border: 1px solid var(--line); text-align: left; }
.lead { font-size: 1.15rem; color: var(--muted); }
.actions { display: flex; flex-wrap: wrap; gap: 0.75rem; margin: 1.5rem 0; }
.button { padding: 0.55rem 1.1rem; border: 1px solid var(--accent); border-radius: 8px; background: var(--accent); color: var(--page); font-weight: 600; text-decoration: none; }
.button.plain { background: none; color: var(--accent); }
button.button { font: inherit; font-weight: 600; cursor: pointer; }
label { display: block; margin: 1.25rem 0; font-weight: 600; }
label small { display: block; color: var(--muted); font-weight: 400; }
input { display: block; width: 100%; max-width: 32rem; margin-top: 0.35rem; padding: 0.55rem 0.75rem; border: 1px solid var(--line); border-radius: 8px; background: var(--panel); color: inherit; font: inherit; font-weight: 400; }
[role='alert'] { padding: 0.75rem 1rem; border-radius: 8px; background: var(--removed); }
.sample { margin: 2rem 0; padding: 0.25rem 1.25rem; border: 1px solid var(--line); border-radius: 8px; }
.sample pre { padding: 0; white-space: pre-wrap; }
del, ins { display: block; padding: 0.3rem 1rem; text-decoration: none; }
pre:has(.language-diff) { padding-inline: 0; }
.language-diff { width: max-content; min-width: 100%; }
.language-diff > * { display: block; padding: 0 1rem; font: inherit; }
del { background: var(--removed); }
ins { background: var(--added); }
.cards, .rules { padding: 0; list-style: none; }
.cards { display: grid; gap: 1.25rem 2rem; grid-template-columns: repeat(auto-fill, minmax(14rem, 1fr)); }
.cards a, .rules a { font-weight: 600; }
.cards p, .rules p { margin: 0.15rem 0 0; color: var(--muted); }
.rules li { padding: 0.6rem 0; border-top: 1px solid var(--line); }
.families { display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; }
.badges { white-space: nowrap; }
.badge { padding: 0 0.5em; border: 1px solid; border-radius: 1em; font-size: 0.75rem; color: var(--muted); }
.badge.error { color: var(--red); }
.badge.warning { color: var(--amber); }
@media (max-width: 30rem) {
  pre { margin-inline: -0.75rem; font-size: 0.8rem; }
}
`;
