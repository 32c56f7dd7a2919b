// Runs queries against GitHub's published GraphQL schema.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSchema, graphql } from 'graphql';
import type { Grant } from '../auth.js';
import type { Reply } from '../http.js';
import type { StandIn } from '../stand-in.js';
import { mutations } from './mutations.js';
import { queries } from './queries.js';
import { TypedError } from './support.js';

// The package exports only an entry point that loads the schema twice over, so the file is found by its path.
const schemaFile = createRequire(import.meta.url)
  .resolve('graphql/package.json')
  .replace(/graphql.package\.json$/, '@octokit/graphql-schema/schema.graphql');
const withoutDescriptions = readFileSync(schemaFile, 'utf8').replace(/"""[^]*?"""/g, '');
const schema = buildSchema(withoutDescriptions, { assumeValid: true, noLocation: true });

export async function serveGraphql(github: StandIn, grant: Grant, body: any): Promise<Reply> {
  const rootValue = { ...queries(github, grant), ...mutations(github, grant) };
  const result = await graphql({ schema, rootValue, source: body.query, variableValues: body.variables });
  const errors = result.errors?.map(({ message, path, originalError }) => {
    if (originalError instanceof TypedError) return { type: originalError.type, message, path };
    github.violations.push(`GraphQL: ${message}`);
    return { message, path };
  });
  return { status: 200, body: { data: result.data, errors } };
}
