// The two steps of registering. Only the first can be typed in, so the second always sends what it shows.
import { escapeHtml, layout } from '../pages/html.js';
import type { Manifest } from './manifest.js';

export interface Entered {
  readonly publicUrl: string;
  readonly organization: string;
}

const title = 'Register ghostref';
const faults = {
  malformed: '<strong>The address must be an http or https URL.</strong>',
  unreachable: `<strong>GitHub cannot reach this address.</strong> Enter the public address of this server, such as that of
a tunnel or a reverse proxy, or set <code>WEBHOOK_PROXY_URL</code> to a smee channel.`,
};

export function addressPage({ publicUrl, organization, fault }: Entered & { fault?: keyof typeof faults }): string {
  return layout(
    './',
    title,
    `<h1>${title}</h1>
<p class="lead">This creates a GitHub App of your own, saves its credentials in <code>.env</code>, and starts to review.</p>
<form method="get">
  <label>Public address of this server <small>GitHub sends its webhooks there.</small>
    <input name="url" type="url" required value="${escapeHtml(publicUrl)}"></label>
  ${fault ? `<p role="alert">${faults[fault]}</p>` : ''}
  <label>Organization <small>It will own the App. Leave it empty for your own account.</small>
    <input name="organization" value="${escapeHtml(organization)}"></label>
  <p class="actions"><button class="button">Continue</button></p>
</form>
<p>If you have an App already, put its <code>APP_ID</code>, <code>PRIVATE_KEY</code> and <code>WEBHOOK_SECRET</code>
in <code>.env</code> and start again.</p>`,
  );
}

/** `action` is GitHub's page that makes an App from a manifest. */
export function handOverPage({ organization }: Entered, manifest: Manifest, action: string): string {
  return layout(
    './',
    title,
    `<h1>${title}</h1>
<p>The App will belong to ${organization ? `<strong>${escapeHtml(organization)}</strong>` : 'your own account'}.
GitHub will send webhooks to <code>${escapeHtml(manifest.hook_attributes.url)}</code>.</p>
<form method="post" action="${escapeHtml(action)}">
  <input type="hidden" name="manifest" value="${escapeHtml(JSON.stringify(manifest))}">
  <p class="actions"><button class="button">Register on GitHub</button><a class="button plain" href="./">Start again</a></p>
</form>`,
  );
}
