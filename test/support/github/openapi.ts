// Checks requests against GitHub's own description of its REST API.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv, type ValidateFunction } from 'ajv';
import formats from 'ajv-formats';

// The package's entry point reads hundreds of megabytes. This one file is enough.
const file = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json');
let description: any;

const bodyAjv = formats.default(new Ajv({ strict: false }));
const queryAjv = new Ajv({ strict: false, coerceTypes: true, validateFormats: false });
const validators = new Map<string, { body: ValidateFunction; query: ValidateFunction }>();

/** Inlines references, and forbids keys that the description does not list. */
function closed(node: any): any {
  if (Array.isArray(node)) return node.map(closed);
  if (typeof node !== 'object' || node === null) return node;
  if (node.$ref) {
    const [, , section, name] = node.$ref.split('/');
    return closed(description.components[section][name]);
  }
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, closed(value)]));
  return node.type === 'object' && node.properties ? { additionalProperties: false, ...copy } : copy;
}

function compile(route: string): { body: ValidateFunction; query: ValidateFunction } {
  description ??= JSON.parse(readFileSync(file, 'utf8'));
  const [method, path] = route.split(' ') as [string, string];
  const operation = description.paths[path]?.[method.toLowerCase()];
  if (!operation) throw new Error(`GitHub has no route ${route}.`);
  const parameters = closed(operation.parameters ?? []).filter((parameter: any) => parameter.in === 'query');
  const properties = Object.fromEntries(parameters.map((parameter: any) => [parameter.name, parameter.schema]));
  const bodySchema = operation.requestBody?.content['application/json'].schema;
  return {
    body: bodyAjv.compile(closed(bodySchema ?? { type: 'object', properties: {} })),
    query: queryAjv.compile({ type: 'object', properties, additionalProperties: false }),
  };
}

/** What is wrong with a request, if anything. */
export function violationOf(route: string, query: URLSearchParams, body: unknown): string | undefined {
  if (!validators.has(route)) validators.set(route, compile(route));
  const validate = validators.get(route)!;
  if (!validate.query(Object.fromEntries(query))) return `${route}: ${JSON.stringify(validate.query.errors)}`;
  if (!validate.body(body)) return `${route}: ${JSON.stringify(validate.body.errors)}`;
  return undefined;
}
