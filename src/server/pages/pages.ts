import { rulePage } from '../../report/rule-page.js';
import { families } from '../../rules/registry.js';
import type { Family, Rule } from '../../rules/rule.js';
import { escapeHtml, highlightCSharp, layout, renderInline, renderMarkdown } from './html.js';

const familyBlurbs: Record<Family, string> = {
  lifetime: 'Destroyed objects that `?.`, `??` and `is null` take for alive, and code that outlives its object.',
  startup: 'Lookups that can fail, and engine calls in the wrong order or on the wrong thread.',
  serialization: 'Renames and edits that drop what prefabs and scenes store, and references left empty.',
  nullness: 'Members, results and elements that can be null where they are used.',
  wiring: 'Buttons, references and names that a change cuts off between code and assets.',
  equality: '`Equals`, `==` and hash codes that disagree.',
  culture: "Numbers, dates and casing that change with the player's language.",
  frame: 'Work and garbage on every frame.',
  import: 'Import settings that waste memory.',
};

const sampleComment = `<figure class="sample" aria-label="A sample comment">
<p><strong><code>?.</code> would not notice if <code>target</code> were destroyed</strong> · warning</p>
<p><code>target</code> is an <code>Enemy</code>, a <code>MonoBehaviour</code>. If it is destroyed, <code>?.</code> still calls <code>Hit()</code> on it.</p>
<pre><code><del>- ${highlightCSharp('target?.Hit();')}</del><ins>+ ${highlightCSharp('if (target != null) target.Hit();')}</ins></code></pre>
</figure>`;

export function landingPage(root: string, rules: readonly Rule[], installUrl: string | undefined): string {
  const install = installUrl ? `<a class="button" href="${escapeHtml(installUrl)}">Install on GitHub</a>` : '';
  const cards = byFamily(rules).map(
    ([family]) =>
      `<li><a href="${root}rules#${family}">${capitalize(family)}</a><p>${renderInline(familyBlurbs[family])}</p></li>`,
  );
  return layout(
    root,
    'ghostref: reviews C# and Unity pull requests',
    `<h1>Catch the null that is not null</h1>
<p class="lead">ghostref reviews C# pull requests for null, object-lifetime, equality and culture hazards, above all in Unity.
It needs no Unity editor, no licence and no build, and it comments only on what a change introduces.</p>
<p class="actions">${install}<a class="button plain" href="${root}rules">Read the ${rules.length} rules</a></p>
${sampleComment}
<h2>What it looks for</h2>
<ul class="cards">${cards.join('\n')}</ul>`,
  );
}

export function indexPage(root: string, rules: readonly Rule[]): string {
  const sections = byFamily(rules).map(([family, members]) => {
    const items = members.map((rule) => {
      const labels = [...rule.levels, ...(rule.offByDefault ? ['off'] : [])];
      const badges = labels.map((label) => `<span class="badge ${label}">${label}</span>`).join(' ');
      return `<li><a href="${root}rules/${rule.id}">${rule.id}</a> <span class="badges">${badges}</span><p>${renderInline(rule.summary)}</p></li>`;
    });
    return `<h2 id="${family}">${capitalize(family)}</h2>\n<ul class="rules">${items.join('\n')}</ul>`;
  });
  const jumps = byFamily(rules).map(([family]) => `<a href="#${family}">${capitalize(family)}</a>`);
  const nav = `<nav class="families" aria-label="Families">${jumps.join(' ')}</nav>`;
  return layout(root, 'Rules · ghostref', `<h1>Rules</h1>\n${nav}\n${sections.join('\n')}`);
}

export function guidancePage(root: string, rule: Rule): string {
  return layout(root, `${rule.id} · ghostref`, renderMarkdown(rulePage(rule)));
}

export function missingPage(root: string): string {
  return layout(
    root,
    'No such rule · ghostref',
    `<h1>No such rule</h1>\n<p><a href="${root}rules">See all rules</a>.</p>`,
  );
}

function byFamily(rules: readonly Rule[]): [Family, Rule[]][] {
  return families
    .map((family): [Family, Rule[]] => [family, rules.filter((rule) => rule.family === family)])
    .filter(([, members]) => members.length > 0);
}

function capitalize(word: string): string {
  return word[0]!.toUpperCase() + word.slice(1);
}
