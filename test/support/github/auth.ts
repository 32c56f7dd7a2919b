import { createVerify, generateKeyPairSync, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { Refusal } from './http.js';
import type { User } from './records.js';

export type Permissions = Readonly<Record<string, 'read' | 'write'>>;

/** What `app.yml` asks for, so that the tests prove it to be enough. */
export const manifest: { default_permissions: Permissions; default_events: string[] } = parse(
  readFileSync(new URL('../../../app.yml', import.meta.url), 'utf8'),
);
export const appPermissions = manifest.default_permissions;

export interface Grant {
  readonly user: User;
  /** Set for an App's token, and not for a person's. */
  readonly appId: number | undefined;
  readonly installationId: number;
  permissions: Permissions;
  expiresAt: number;
}

export const { privateKey, publicKey } = generateKeyPairSync('rsa', {
  modulusLength: 2048,
  privateKeyEncoding: { type: 'pkcs1', format: 'pem' },
  publicKeyEncoding: { type: 'spki', format: 'pem' },
});

const hourMs = 3_600_000;

export class Tokens {
  private readonly grants = new Map<string, Grant>();

  issue(grant: Omit<Grant, 'expiresAt'>): { token: string; expiresAt: number } {
    const token = `ghs_${randomBytes(24).toString('hex')}`;
    const expiresAt = Date.now() + hourMs;
    this.grants.set(token, { ...grant, expiresAt });
    return { token, expiresAt };
  }

  get issued(): string[] {
    return [...this.grants.keys()];
  }

  regrant(permissions: Permissions): void {
    for (const grant of this.grants.values()) grant.permissions = permissions;
  }

  expireAll(): void {
    for (const grant of this.grants.values()) grant.expiresAt = 0;
  }

  /** Takes `token X`, `Bearer X` and git's `Basic` form. */
  grantOf(authorization = ''): Grant {
    const [scheme = '', value = ''] = authorization.split(' ');
    const token = /^basic$/i.test(scheme) ? /^x-access-token:(.*)/.exec(atob(value))?.[1] : value;
    const grant = this.grants.get(token ?? '');
    if (!grant || grant.expiresAt < Date.now()) throw new Refusal(401, 'Bad credentials');
    return grant;
  }
}

export function verifyJwt(authorization: string | undefined, appId: number): void {
  const [header, payload = '', signature = ''] = (authorization ?? '').replace(/^bearer /i, '').split('.');
  const signed = createVerify('RSA-SHA256').update(`${header}.${payload}`).verify(publicKey, signature, 'base64url');
  const claims = signed ? JSON.parse(Buffer.from(payload, 'base64url').toString()) : {};
  if (Number(claims.iss) !== appId || claims.exp * 1000 < Date.now()) {
    throw new Refusal(401, 'A JSON web token could not be decoded');
  }
}

/** `needed` is such as `checks:write`. */
export function allows(grant: Grant, needed: string): boolean {
  const [scope, access] = needed.split(':') as [string, string];
  return grant.permissions[scope] === 'write' || grant.permissions[scope] === access;
}

export const notAccessible = 'Resource not accessible by integration';
