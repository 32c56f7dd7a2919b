import type { Link } from '../diagnostics/report.js';

const learn = (title: string, path: string): Link => ({
  title,
  url: `https://learn.microsoft.com/en-us/dotnet/${path}`,
});

/** The public guidance that several equality rules cite. */
export const links = {
  valueEquality: learn(
    'How to define value equality for a class or struct',
    'csharp/programming-guide/statements-expressions-operators/how-to-define-value-equality-for-a-type',
  ),
  operators: learn('Equality operators', 'csharp/language-reference/operators/equality-operators'),
  equals: learn('Object.Equals', 'api/system.object.equals'),
  hashCode: learn('Object.GetHashCode', 'api/system.object.gethashcode'),
  comparer: learn('EqualityComparer<T>.Default', 'api/system.collections.generic.equalitycomparer-1.default'),
  constraints: learn(
    'Constraints on type parameters',
    'csharp/programming-guide/generics/constraints-on-type-parameters',
  ),
  sequenceEqual: learn('Enumerable.SequenceEqual', 'api/system.linq.enumerable.sequenceequal'),
  records: learn('Records', 'csharp/language-reference/builtin-types/record'),
  cs0252: learn('Compiler warning CS0252', 'csharp/misc/cs0252'),
  ca1065: learn(
    'CA1065: Do not raise exceptions in unexpected locations',
    'fundamentals/code-analysis/quality-rules/ca1065',
  ),
  ca1067: learn(
    'CA1067: Override Equals when implementing IEquatable',
    'fundamentals/code-analysis/quality-rules/ca1067',
  ),
  ca2013: learn(
    'CA2013: Do not use ReferenceEquals with value types',
    'fundamentals/code-analysis/quality-rules/ca2013',
  ),
};
