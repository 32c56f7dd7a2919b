// Whole projects, judged with the default settings. Each folder's NOTE.txt says what is at stake.
// `expect: comment` marks a line that an error or a warning must lie on or cite; for `expect: finding` any level will do.
// No other line may draw an error or a warning. `X.before` is the base version of `X`, and makes the project a review.
import { expect, test } from 'vitest';
import { analyseProject, projectNames, readProject } from './support/projects.js';

test.each(projectNames())('%s', async (name) => {
  const project = readProject(name);
  const analysis = await analyseProject(project);
  // Most `.meta` files are left out.
  const findings = analysis.findings.filter(({ rule }) => rule !== 'missing-meta');
  const comments = findings.filter(({ level }) => level !== 'notice');
  const placeOf = ({ path, line }) => `${path}:${line}`;
  const placesOf = (finding) => [finding, ...finding.evidence].map(placeOf);

  const unmet = project.marks.filter(
    (mark) => !(mark.needsComment ? comments : findings).flatMap(placesOf).includes(placeOf(mark)),
  );
  const marked = project.marks.map(placeOf);
  const unwanted = comments.filter((finding) => !placesOf(finding).some((place) => marked.includes(place)));
  expect({
    unmet: unmet.map(placeOf),
    unwanted: unwanted.map((finding) => `${placeOf(finding)} ${finding.rule}: ${finding.title}`),
    // Some projects hold a pointer on purpose.
    skipped: analysis.skipped.filter(({ reason }) => !reason.includes('Git LFS')),
  }).toEqual({ unmet: [], unwanted: [], skipped: [] });
});
