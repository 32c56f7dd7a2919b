// What each rule's explanation claims, as statements to run against its bad and its good example.

export interface Proof {
  readonly claim: string;
  readonly driver: string;
  readonly culture?: string;
  /** What is printed, or the exception that is thrown. */
  readonly bad: string;
  readonly good: string;
  readonly instrument?: (example: string) => string;
}

const nullReference = 'System.NullReferenceException';
const wrongly = { bad: 'False', good: 'True' };

/** A driver that prints an expression, after any statements. */
const print = (expression: string, setUp = '') => `${setUp} Console.Write(${expression});`;

const withTempFile = (statements: string) =>
  `var path = Path.GetTempFileName(); try { ${statements} } finally { File.Delete(path); }`;

const readVolume = withTempFile(
  print(
    'Settings.ReadVolume(path).ToString(System.Globalization.CultureInfo.InvariantCulture)',
    'File.WriteAllText(path, "3.14");',
  ),
);

/** A real overflow would end the process, so each call of `==` asks the runtime to throw just before one. */
function watchStack(example: string): string {
  const probe = `static class Stack {
    public static bool IsFull() { System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack(); return false; }
  }`;
  return example.replace(/(operator ==\(.*?\) =>) (.*);/, '$1 !Stack.IsFull() && ($2) && !Stack.IsFull();') + probe;
}

export const proofs: Readonly<Record<string, readonly Proof[]>> = {
  'culture-parse': [
    { claim: '"3.14" is read as 314 in Dutch', culture: 'nl-NL', driver: readVolume, bad: '314', good: '3.14' },
    {
      claim: '"3.14" is rejected in French',
      culture: 'fr-FR',
      driver: readVolume,
      bad: 'System.FormatException',
      good: '3.14',
    },
  ],
  'culture-format': [
    {
      claim: 'two columns become four in Dutch',
      culture: 'nl-NL',
      driver: withTempFile(print('File.ReadAllText(path)', 'Route.Save(path, 1.5, 2.25);')),
      bad: '1,5,2,25',
      good: '1.5,2.25',
    },
  ],
  'culture-string': [
    {
      claim: '"INVENTORY" is missed in Turkish',
      culture: 'tr-TR',
      driver: print('Commands.IsInventory("INVENTORY")'),
      ...wrongly,
    },
    {
      claim: '"INVENTORY" is missed in Azerbaijani',
      culture: 'az-Latn-AZ',
      driver: print('Commands.IsInventory("INVENTORY")'),
      ...wrongly,
    },
  ],
  'equals-null': [
    { claim: 'the null test throws on null', driver: print('Names.IsMissing(null)'), bad: nullReference, good: 'True' },
  ],
  'generic-reference-equality': [
    { claim: 'equal strings differ', driver: print(`Changes.IsSame("aa", new string('a', 2))`), ...wrongly },
    { claim: 'literals hide the fault', driver: print('Changes.IsSame("aa", "aa")'), bad: 'True', good: 'True' },
  ],
  'generic-equals-null-receiver': [
    {
      claim: 'the first string throws',
      driver: print('new Setting<string>().Set("a")'),
      bad: nullReference,
      good: 'True',
    },
  ],
  'object-reference-comparison': [
    {
      claim: 'text that was built at run time differs',
      driver: print('States.IsIdle(new string("idle".ToCharArray()))'),
      ...wrongly,
    },
  ],
  'reference-equals-value-type': [
    {
      claim: 'a value is not the same as itself',
      driver: print('Orders.IsSame(id, id)', 'var id = Guid.NewGuid();'),
      ...wrongly,
    },
  ],
  'equals-without-hash-code': [
    {
      claim: 'an equal key is not found',
      driver: print('new HashSet<Sku> { new Sku("a") }.Contains(new Sku("a"))'),
      ...wrongly,
    },
  ],
  'operator-without-equals': [
    {
      claim: 'a value that is == is missing from a list',
      driver: print('(new Seat(1) == new Seat(1), new List<Seat> { new Seat(1) }.Contains(new Seat(1)))'),
      bad: '(True, False)',
      good: '(True, True)',
    },
  ],
  'equals-unsafe-cast': [
    {
      claim: 'another type throws',
      driver: print('new Tag(1).Equals("1")'),
      bad: 'System.InvalidCastException',
      good: 'False',
    },
    { claim: 'null throws', driver: print('new Tag(1).Equals(null)'), bad: nullReference, good: 'False' },
  ],
  'equality-operator-recursion': [
    {
      claim: 'the stack runs out',
      driver: print('new Colour(1) == new Colour(1)'),
      instrument: watchStack,
      bad: 'System.InsufficientExecutionStackException',
      good: 'True',
    },
  ],
  'inconsistent-equality-operators': [
    {
      claim: 'two values are neither equal nor unequal',
      driver: print('(a == b, a != b)', 'Cell a = new Cell { X = 1 }, b = new Cell { X = 2 };'),
      bad: '(False, False)',
      good: '(False, True)',
    },
  ],
  'incomplete-equatable': [
    {
      claim: 'a list finds what a set and object.Equals do not',
      driver: print(
        '(new List<Isbn> { a }.Contains(b), new HashSet<Isbn> { a }.Contains(b), object.Equals(a, b))',
        'Isbn a = new Isbn(7), b = new Isbn(7);',
      ),
      bad: '(True, False, False)',
      good: '(True, True, True)',
    },
  ],
  'mutable-hash-code': [
    {
      claim: 'a renamed member is lost',
      driver: print(
        'online.Contains(account)',
        'var account = new Account(1, "a"); var online = new Sessions().Online; online.Add(account); account.Rename("b");',
      ),
      ...wrongly,
    },
  ],
  'hash-code-mismatch': [
    {
      claim: 'an equal key is not found',
      driver: print(
        '(a.Equals(b), new HashSet<Product> { a }.Contains(b))',
        'Product a = new Product(1, "a"), b = new Product(1, "b");',
      ),
      bad: '(True, False)',
      good: '(True, True)',
    },
  ],
  'collection-compared-by-reference': [
    {
      claim: 'a copy differs',
      driver: print('new Digest(new byte[] { 1 }).Equals(new Digest(new byte[] { 1 }))'),
      ...wrongly,
    },
  ],
  'record-equals-contract': [
    {
      claim: 'equality holds in one direction only',
      driver: print(
        '(plain.Equals(named), named.Equals(plain))',
        'Point plain = new Point(1), named = new NamedPoint(1, "a");',
      ),
      bad: '(True, False)',
      good: '(False, False)',
    },
  ],
  'assert-equals': [
    {
      claim: 'the test fails on equal values',
      driver: print('"passed"', 'new SumTests().AddsUp();'),
      bad: 'System.InvalidOperationException',
      good: 'passed',
    },
  ],
};
