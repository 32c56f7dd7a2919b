// Seeded C# programs that mix arithmetic, objects, collections, closures, iterators, jumps and exceptions.

const support = `
  class Node { public int Value; public Node Next; public virtual int Weigh(int x) => Value + x; }
  class Heavy : Node { public override int Weigh(int x) => base.Weigh(x) * 2 + Next.Value; }
  struct Pair { public int A, B; public void Swap() { (A, B) = (B, A); } }
  static int total;
  static int Total { get => total; set => total = value % 1000; }
  static int Bump(ref int x, int by = 2) { total++; return x += by; }
  static IEnumerable<int> Upto(int n) { for (int i = 0; i < n % 5; i++) { total += i; yield return i * 3; } }`;

const start = `int a = 3, b = -7, c = 12; long big = 5; float f = 1.5f; byte small = 250; bool flag = false;
  string text = "x"; int? maybe = 4; var pair = new Pair(); var array = new[] { 1, 2, 3, 4 };
  var list = new List<int> { 5, 6, 7 }; var map = new Dictionary<int, int> { [0] = 1, [1] = 4, [2] = 9 };
  var node = new Node { Value = 2, Next = new Heavy { Value = 1, Next = new Node() } };
  Func<int, int> twice = x => x * 2 + c; Action act = () => a++;`;

const results = `a, b, c, big, (int)f, small, flag, text, maybe, pair.A, pair.B, array[0], array[3], list.Count,
  map.Count, node?.Value, total`;

/** With `hasUnknowns`, some conditions depend on the machine, so that the interpreter must skip their branches. */
export function generateProgram(name: string, seed: number, hasUnknowns: boolean): string {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (count: number): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
  const word = (words: string): string => words.split(' ')[below(words.split(' ').length)]!;
  const pick = (...options: (() => string)[]): string => options[below(options.length)]!();
  let names = 0;

  const variable = (): string => word('a b c a b c pair.A pair.B Total array[0] array[3]');
  const int = (depth = 2): string => {
    if (depth === 0) return below(3) === 0 ? variable() : word('a b c');
    const part = (): string => int(depth - 1);
    return pick(
      () => `(${part()} ${word('+ - * & | ^')} ${part()})`,
      () => `(${part()} ${word('+ - * << >>')} ${below(40)})`,
      () => `(${part()} ${word('/ %')} ${below(4) === 0 ? part() : 1 + below(9)})`,
      () => `(${bool(depth - 1)} ? ${part()} : ${part()})`,
      () => `${word('array array list map')}[${part()} & ${word('1 1 1 3 7')}]`,
      () => word('node.Value text.Length list.Count small (maybe??9) a++ (--b) (-c) (~a) (int)(big%99) (int)f'),
      () => `${word('node.Weigh twice')}(${part()})`,
      () => `Bump(ref ${word('a b pair.A array[1]')}${below(2) ? `, by: ${part()}` : ''})`,
      () => `((a + ${part()}) switch { < 0 => ${part()}, 1 or 2 => 7, _ => ${part()} })`,
      () => `list.Where(x => x > ${word('a b c')}).Select(x => x % 50).${word('Sum Count FirstOrDefault')}()`,
      () => `Math.${word('Min Max')}(${part()}, ${part()})`,
    );
  };
  const bool = (depth = 1): string => {
    if (hasUnknowns && below(7) === 0) return `(Environment.ProcessorCount ${word('> <')} 0)`;
    return pick(
      () => `(${int(depth)} ${word('< <= == != >')} ${int(depth)})`,
      () => (depth === 0 ? 'flag' : `(${bool(depth - 1)} ${word('&& || ^')} ${bool(depth - 1)})`),
      () => word('!flag (node==null) (maybe>3) maybe.HasValue (f>a) list.Contains(b) map.ContainsKey(a)'),
      () => `(node is Heavy { Value: > 0 })`,
    );
  };
  const block = (depth: number, inLoop: boolean): string =>
    `{ ${Array.from({ length: 1 + below(3) }, () => statement(depth - 1, inLoop)).join(' ')} }`;
  const statement = (depth: number, inLoop: boolean): string => {
    const local = `v${names++}`;
    if (depth === 0 || below(5) < 3)
      return pick(
        () => `${variable()} ${word('= += -= *= ^=')} ${int()};`,
        () => `${variable()} = ${int()};`,
        () =>
          `${pick(
            () => `big += ${int()}`,
            () => `small += (byte)${int(1)}`,
            () => `f = f * 0.7f + ${int(1)} % 9`,
          )};`,
        () =>
          pick(
            () => `flag = ${bool()};`,
            () => `text += ${int(1)};`,
            () => `text = $"{${int(1)}}-{flag}";`,
          ),
        () =>
          pick(
            () => `list.Add(${int(1)});`,
            () => `list.Remove(${int(1)});`,
            () => 'list.RemoveAt(0);',
          ),
        () =>
          pick(
            () => `map[${int(1)}] = ${int(1)};`,
            () => `map.Add(${int(1)}, 1);`,
            () => 'map.TryGetValue(a, out b);',
          ),
        () =>
          word('node=node.Next; node=node?.Next; maybe=null; maybe++; maybe??=c; pair.Swap(); act(); act+=()=>b--;'),
        () => `node = new ${word('Node Heavy')} { Value = ${int(1)}, Next = node };`,
        () => `{ var ${local} = pair; ${local}.A = ${int(1)}; c = ${local}.A + pair.A; }`,
        () => (inLoop ? `if (${bool()}) ${word('break continue')};` : `(a, b) = (b, ${int(1)});`),
      );
    return pick(
      () => `if (${bool()}) ${block(depth, inLoop)} else ${block(depth, inLoop)}`,
      () => `for (int ${local} = 0; ${local} < 3 && ${bool(0)}; ${local}++) ${block(depth, true)}`,
      () => `foreach (var ${local} in ${word('list array Upto(c)')}) { c += ${local}; ${block(depth, true)} }`,
      () =>
        `switch (${int(1)} & 3) { case 0: ${block(depth, inLoop)} break; case 1: case 2: break; default: ${block(depth, inLoop)} break; }`,
      () =>
        `try ${block(depth, inLoop)} catch (${word('Exception NullReferenceException ArgumentException')}) ${block(depth, inLoop)} finally { total++; }`,
    );
  };
  const body = Array.from({ length: 8 }, () => statement(2, false)).join('\n');
  return `static class ${name} { ${support}\n public static object[] Run() { ${start}\n${body}\n return new object[] { ${results} }; } }`;
}
