// Runs queries against GitHub's published GraphQL schema.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSchema, type DocumentNode, execute, parse, validate } from 'graphql';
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

const documents = new Map<string, DocumentNode>();

/** Validating takes longer than answering, so each query is validated once. */
function documentOf(query: string): DocumentNode {
  if (documents.has(query)) return documents.get(query)!;
  const document = parse(query);
  const [fault] = validate(schema, document);
  if (fault) throw fault;
  documents.set(query, document);
  return document;
}

export async function serveGraphql(github: StandIn, grant: Grant, body: any, isStale = false): Promise<Reply> {
  const rootValue = { ...queries(github, grant, isStale), ...mutations(github, grant) };
  const result = await execute({ schema, rootValue, document: documentOf(body.query), variableValues: body.variables });
  const errors = result.errors?.map(({ message, path, originalError }) => {
    if (originalError instanceof TypedError) return { type: originalError.type, message, path };
    github.violations.push(`GraphQL: ${message}`);
    return { message, path };
  });
  return { status: 200, body: { data: result.data, errors } };
}
