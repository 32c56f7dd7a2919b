import { git } from '../git.js';
import { found, paged, Refusal, validationFailed } from '../http.js';
import { type Annotation, type CheckRun, nextId } from '../records.js';
import type { Call, Routes } from './route.js';

function checkAnnotation(annotation: Annotation): void {
  const refuse = (message: string): Refusal => validationFailed('CheckRun', 'annotations', message);
  const hasColumns = annotation.start_column !== undefined || annotation.end_column !== undefined;
  if (annotation.start_line < 1 || annotation.end_line < annotation.start_line) throw refuse('The lines are invalid');
  if (hasColumns && annotation.start_line !== annotation.end_line) throw refuse('Columns need a single line');
  if ((annotation.title ?? '').length > 255) throw refuse('The title is too long');
  if (Buffer.byteLength(annotation.message) > 65_536) throw refuse('The message is too long');
}

function update(run: CheckRun, { output, status, conclusion, actions, external_id }: any): void {
  if (status === 'completed' && !conclusion) throw validationFailed('CheckRun', 'conclusion', 'It is missing');
  if (output) {
    if (!output.title) throw validationFailed('CheckRun', 'title', 'It is missing');
    for (const field of ['summary', 'text']) {
      if (Buffer.byteLength(output[field] ?? '') <= 65_535) continue;
      throw validationFailed('CheckRun', field, `${field} exceeds a maximum bytesize of 65535`);
    }
    output.annotations?.forEach(checkAnnotation);
    run.output = { title: output.title, summary: output.summary, text: output.text ?? '' };
    run.annotations.push(...(output.annotations ?? []));
  }
  run.status = conclusion ? 'completed' : (status ?? run.status);
  run.conclusion = run.status === 'completed' ? (conclusion ?? run.conclusion) : null;
  run.actions = actions ?? run.actions;
  run.external_id = external_id ?? run.external_id;
}

function describe({ annotations, actions: _actions, ...run }: CheckRun): object {
  return { ...run, output: { ...run.output, annotations_count: annotations.length } };
}

function runOf(call: Call): CheckRun {
  return found(call.repository.checkRuns.find((run) => run.id === Number(call.parameter('check_run_id'))));
}

export const checkRoutes: Routes = {
  'POST /repos/{owner}/{repo}/check-runs': {
    needs: 'checks:write',
    async handle({ repository, grant, body }) {
      if (grant.appId === undefined) throw new Refusal(403, 'You must authenticate via a GitHub App.');
      await git(repository.gitDir, ['cat-file', '-e', `${body.head_sha}^{commit}`]).catch(() => {
        throw new Refusal(422, `No commit found for SHA: ${body.head_sha}`);
      });
      const run: CheckRun = {
        id: nextId(),
        app: { id: grant.appId },
        name: body.name,
        head_sha: body.head_sha,
        external_id: '',
        status: 'queued',
        conclusion: null,
        output: { title: '', summary: '', text: '' },
        annotations: [],
        actions: [],
      };
      update(run, body);
      repository.checkRuns.push(run);
      return { status: 201, body: describe(run) };
    },
  },

  'GET /repos/{owner}/{repo}/check-runs/{check_run_id}': {
    needs: 'checks:read',
    handle: (call) => ({ status: 200, body: describe(runOf(call)) }),
  },

  'PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}': {
    needs: 'checks:write',
    handle(call) {
      const run = runOf(call);
      if (run.app.id !== call.grant.appId) throw new Refusal(403, 'The check run belongs to another App.');
      update(run, call.body);
      return { status: 200, body: describe(run) };
    },
  },

  'GET /repos/{owner}/{repo}/commits/{ref}/check-runs': {
    needs: 'checks:read',
    handle(call) {
      const fits = (name: string, value: unknown): boolean => (call.query(name) ?? String(value)) === String(value);
      const newestFirst = call.repository.checkRuns
        .filter((run) => run.head_sha === call.parameter('ref'))
        .filter((run) => fits('check_name', run.name) && fits('app_id', run.app.id) && fits('status', run.status))
        .reverse();
      const isLatest = (run: CheckRun): boolean =>
        run === newestFirst.find((other) => other.name === run.name && other.app.id === run.app.id);
      const runs = call.query('filter') === 'all' ? newestFirst : newestFirst.filter(isLatest);
      return paged(call.url, runs.map(describe), (check_runs) => ({ total_count: runs.length, check_runs }));
    },
  },
};
