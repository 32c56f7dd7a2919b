import type { Manifest } from './manifest.js';

export interface SetupPage {
  readonly manifest: Manifest;
  /** GitHub's page that makes an App from a manifest. */
  readonly action: string;
  readonly publicUrl: string;
  readonly organization: string;
  readonly isReachable: boolean;
}

const unreachable = `<p role="alert"><strong>GitHub cannot reach this address.</strong> Enter the public address of this
server above, such as that of a tunnel or a reverse proxy, or set <code>WEBHOOK_PROXY_URL</code> to a smee channel.</p>`;

export function setupPage({ manifest, action, publicUrl, organization, isReachable }: SetupPage): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Register ghostref</title>
<style>
  :root { color-scheme: light dark; }
  body { font: 16px/1.5 system-ui, sans-serif; max-width: 40rem; margin: 3rem auto; padding: 0 1rem; }
  label, input { display: block; width: 100%; box-sizing: border-box; }
  input, button { font: inherit; padding: 0.4rem 0.7rem; margin-bottom: 1rem; }
</style>
<h1>Register ghostref</h1>
<p>This creates a GitHub App of your own, saves its credentials in <code>.env</code>, and starts to review.</p>

<h2>1. Where it runs</h2>
<form method="get">
  <label>Public address of this server <input name="url" type="url" required value="${html(publicUrl)}"></label>
  <label>Organization that will own the App (empty for your own account)
    <input name="organization" value="${html(organization)}"></label>
  <button>Update</button>
</form>

<h2>2. Register</h2>
<p>GitHub will send webhooks to <code>${html(manifest.hook_attributes.url)}</code>.</p>
${isReachable ? '' : unreachable}
<form method="post" action="${html(action)}">
  <input type="hidden" name="manifest" value="${html(JSON.stringify(manifest))}">
  <button${isReachable ? '' : ' disabled'}>Register the GitHub App</button>
</form>
<p>If you have an App already, put its <code>APP_ID</code>, <code>PRIVATE_KEY</code> and <code>WEBHOOK_SECRET</code>
in <code>.env</code> and start again.</p>
`;
}

function html(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  return text.replace(/[&<>"]/g, (character) => entities[character] ?? character);
}
