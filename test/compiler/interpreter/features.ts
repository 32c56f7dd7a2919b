// One case for each feature of C# and its library that the dry run models: statements, and then what they give.

export const declarations = `
enum Mode { Off, On = 5, Auto }
[Flags] enum Sides : byte { None = 0, Left = 1, Right = 2, Both = Left | Right }
interface IShape { int Area(); string Name { get; } }
abstract class Shape : IShape {
  public static string Log = "";
  protected int side = Note("field", 2);
  protected Shape() { Note("base", 0); }
  public static int Note(string what, int value) { Log += what + " "; return value; }
  public abstract int Area();
  public virtual string Name => "shape";
  public string Plain() => "plain";
}
class Square : Shape {
  int extra = Note("own", 1);
  public Square() : this(3) { Note("short", 0); }
  public Square(int side) { this.side = side; Note("long", 0); }
  public override int Area() => side * side + extra;
  public override string Name => base.Name + "/square";
  public new string Plain() => "hidden";
  public override string ToString() => "Square" + side;
}
class Tile : Square { public new virtual int Area() => -1; }
class Secret : IShape { int IShape.Area() => 7; public int Area() => 8; public string Name { get; set; } = "secret"; }
struct Point {
  public int X, Y;
  public Point(int x, int y) { X = x; Y = y; }
  public void Move() { X++; }
  public void Deconstruct(out int x, out int y) { x = Y; y = X; }
  public static Point operator +(Point a, Point b) => new Point(a.X + b.X, a.Y + b.Y);
  public static Point operator -(Point a) => new Point(-a.X, -a.Y);
  public static implicit operator Point(int n) => new Point(n, n);
  public static explicit operator int(Point p) => p.X * 10 + p.Y;
}
record Item(string Name, int Count);
class Holder { public Point Spot; public Point Copy { get; set; } public List<int> Items { get; } = new(); public Holder Inner; }
class Box<T> { public static int Made; public T Value; public Box() { Made++; } public bool Holds<U>() => Value is U; }
class Sole<T> where T : class { public static T One; public Sole() { One = this as T; } }
class Radio : Sole<Radio> { public int Volume = 4; }
class Grid : IEnumerable<int> {
  readonly List<int> cells = new List<int>();
  public int this[int i] { get => cells[i] + 1; set => cells[i] = value * 2; }
  public void Add(int cell) => cells.Add(cell);
  public IEnumerator<int> GetEnumerator() { foreach (var cell in cells) yield return cell; }
  IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
class Bell {
  public event Action<int> Rung;
  Action hidden; public int Adds;
  public event Action Quiet { add { Adds++; hidden += value; } remove { hidden -= value; } }
  public int Heard;
  public void Hear(int n) { Heard += n; }
  public void Ring() { Rung?.Invoke(2); hidden?.Invoke(); }
  public void RingBlindly() { Rung(1); }
}
class Door : IDisposable { public static string Log = ""; public string Name; public void Dispose() { Log += Name; } }
class Broken : InvalidOperationException { public int Code = 3; }
static class Setup { public const int Size = Half * 2; const int Half = 4; public static int A = 1, B = A + 1; static Setup() { A = 10; } }
static class Help {
  public static int Doubled(this int n) => n * 2;
  public static bool IsNothing(this object o) => o == null;
  public static int Sum(int first, params int[] rest) { foreach (var n in rest) first += n; return first; }
  public static string Pick(int a = 1, string b = "b") => a + b;
  public static string Kind(int n) => "int"; public static string Kind(float n) => "float"; public static string Kind(object n) => "object";
  public static void Split(int n, out int high, ref int low) { high = n / 10; low += n % 10; }
  public static T Blank<T>() => default;
  public static int Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
  public static IEnumerator Steps(List<int> log) { try { log.Add(1); yield return 5; log.Add(2); yield break; } finally { log.Add(3); } }
  public static async Task<int> Later(int n) { return 10 / n; }
  public static async Task Store(int[] into, int n) { into[0] = await Later(n); }
}`;

export const features: Readonly<Record<string, readonly [statements: string, results: string]>> = {
  'integer arithmetic': [
    'int n = int.MaxValue, m = -7;',
    'n + 1, n * n, m / 2, m % 3, m >> 1, 1 << m, ~m, 0xFF, 1_000',
  ],
  'small and large integers': [
    'byte b = 255; b++; uint u = 0; long l = 1L << 40; short s = (short)(l + 70000);',
    'b, u - 1, l + 1, s, u - b',
  ],
  'real numbers': [
    'float f = 0.1f; double d = 7; int n = 7;',
    'f == 0.1, f * 3 > 0.3, d / 2 == 3.5, n / 2, (int)-2.9f, d / 0 > 1, (int)(n / 2f * 4)',
  ],
  characters: ["char c = 'a'; c++;", `c, c + 1, (char)(c + 1), "x" + c, c < 'z'`],
  'division by zero': ['int n = 0;', '1 / n'],
  enums: [
    'var m = Mode.On; m++; var s = Sides.Left; s |= Sides.Right;',
    'm, (int)m, (Mode)9, s, s.HasFlag(Sides.Left), m is Mode.Auto, default(Mode), Enum.GetValues(typeof(Mode)).Length',
  ],
  strings: [
    'string s = "Ab,c", none = null;',
    's + none + 1 + true, s.Substring(1, 2), s.Split(\',\')[1], s.ToUpper(), s[^1], s.Replace("b", "xx"), string.IsNullOrEmpty(none), $"<{s.Length}>", nameof(s.Length), string.Join("-", new[] { 1, 2 }), s == "Ab" + ",c", int.Parse("12")',
  ],
  'a substring past the end': ['', '"ab".Substring(1, 4)'],
  'text that is no number': ['', 'int.Parse("")'],
  nullables: [
    'int? none = null, two = 2;',
    'none + 1, two * 2, none < 1, none == null, none ?? 5, two.Value, none.HasValue, none.GetValueOrDefault()',
  ],
  'an empty nullable': ['int? none = null;', 'none.Value'],
  'conditional access': [
    'Holder h = null; var k = new Holder(); int n = 0;',
    'h?.Inner.Items[n++], n, k.Inner?.Items.Count ?? -1, k?.Items.Count, h.IsNothing()',
  ],
  'a null past a conditional access': ['var k = new Holder();', 'k?.Inner.Items'],
  'a null at the end of a chain': ['Holder h = null;', '(h?.Inner).Items'],
  'order of construction': ['Shape.Log = ""; new Square();', 'Shape.Log'],
  'virtual and hidden members': [
    'Shape s = new Tile();',
    's.Area(), s.Name, s.Plain(), ((Square)s).Plain(), ((Tile)s).Area(), "" + s',
  ],
  interfaces: ['IShape a = new Secret(), b = new Square();', 'a.Area(), ((Secret)a).Area(), a.Name, b.Name, b.Area()'],
  'type tests': [
    'object o = new Square(); object n = 3;',
    'o is IShape, o is Tile, o as Secret == null, n is int, n is long, (int)n, o.GetType() == typeof(Square), o.GetType().Name',
  ],
  'a failed cast': ['object o = new Square();', '(Tile)o'],
  'unboxing to another type': ['object o = 1;', '(float)o'],
  'structs are copied': [
    'var a = new Point(1, 2); var b = a; b.Move(); var h = new Holder(); h.Spot.Move(); h.Copy.Move(); var l = new List<Point> { a }; l[0].Move(); var r = new Point[2]; r[0].Move();',
    'a.X, b.X, h.Spot.X, h.Copy.X, l[0].X, r[0].X, r[1].X, a.Equals(new Point(1, 2))',
  ],
  'operators and conversions': ['Point p = 2; p += new Point(1, 0); p = -p + p + p;', 'p.X, (int)p'],
  records: [
    'var a = new Item("a", 1); var b = a with { Count = 2 }; var (name, count) = b;',
    'a == new Item("a", 1), a == b, name, count',
  ],
  tuples: [
    'var t = (n: 1, s: "a"); var u = t; u.n++; var (x, y) = new Point(1, 2); (x, y) = (y, x); var o = new { x, Z = 5 };',
    't.n, u.Item1, t == (1, "a"), x, y, o.x + o.Z',
  ],
  initializers: [
    'var h = new Holder { Items = { 1, 2 }, Inner = new() { Spot = { X = 4 } } }; var g = new Grid { 1, 2 }; g[0] = 5;',
    'h.Items[1], h.Inner.Spot.X, g[0], g.Sum()',
  ],
  generics: [
    'new Box<int>(); new Box<int>(); var b = new Box<string> { Value = "" }; new Radio();',
    'Box<int>.Made, Box<string>.Made, b.Holds<string>(), b.Holds<Item>(), Help.Blank<int>(), Help.Blank<string>(), Radio.One.Volume',
  ],
  statics: ['', 'Setup.Size, Setup.A, Setup.B'],
  arguments: [
    'int low = 1; Help.Split(47, out var high, ref low);',
    'high, low, Help.Sum(1), Help.Sum(1, 2, 3), Help.Sum(1, new[] { 4 }), Help.Pick(b: "z"), 4.Doubled(), Help.Kind(1f), Help.Kind(\'c\'), Help.Kind(""), Help.Factorial(5)',
  ],
  closures: [
    'var all = new List<Func<int>>(); for (int i = 0; i < 2; i++) all.Add(() => i); foreach (var j in new[] { 5, 6 }) all.Add(() => j); int n = 1; Add(2); void Add(int by) { n += by; }',
    'all[0](), all[2](), all[3].Invoke(), n',
  ],
  events: [
    'var b = new Bell(); b.Ring(); b.Rung += b.Hear; b.Rung += b.Hear; b.Rung -= b.Hear; b.Quiet += () => b.Heard *= 10; b.Ring();',
    'b.Heard, b.Adds',
  ],
  'an event without listeners': ['new Bell().RingBlindly();', '0'],
  iterators: [
    'var log = new List<int>(); var e = Help.Steps(log); int before = log.Count; e.MoveNext(); var first = e.Current;',
    'before, first, e.MoveNext(), string.Join("", log)',
  ],
  tasks: ['var into = new int[2]; Help.Store(into, 5); Help.Store(new int[1], 0);', 'into[0]'],
  loops: [
    'int n = 0, i = 0; do { n++; } while (n < 0); while (true) { if (++i % 2 == 0) continue; if (i > 5) break; n += i; }',
    'n, i',
  ],
  patterns: [
    'object o = new Holder { Spot = new Point(1, 2) }; string r; switch (o) { case Square: r = "s"; break; case Holder h when h.Inner != null: r = "i"; break; case Holder { Spot.X: > 0 and < 2 } h: r = "h" + h.Spot.Y; break; default: r = "d"; break; }',
    'r, o is not null, new Point(1, 2) is Point(2, > 0), 5 switch { < 3 => "a", _ => "b" }',
  ],
  exceptions: [
    'string log = ""; try { try { throw new Broken(); } catch (Broken b) when (b.Code == 4) { log += "no"; } catch (InvalidOperationException) { log += "a"; throw; } finally { log += "b"; } } catch { log += "c"; }',
    'log',
  ],
  'an exception that is not caught': [
    'string s = null; try { s = s ?? throw new NotSupportedException(); } catch (ArgumentException) { }',
    's',
  ],
  using: [
    'using (var a = new Door { Name = "a" }) { using var b = new Door { Name = "b" }; lock (b) Door.Log += "-"; }',
    'Door.Log',
  ],
  arrays: [
    'var g = new int[2, 3]; g[1, 2] = 5; int[,] h = { { 1, 2 }, { 3, 4 } }; var j = new string[2][];',
    'g[1, 2], g.Length, g.GetLength(1), h[1, 0], j[0] == null, Array.Find(new[] { 1, 4 }, n => n > 1), Array.IndexOf(j, null)',
  ],
  'an index past an array': ['var g = new int[2, 3];', 'g[0, 3]'],
  'an array of negative length': ['int n = -1;', 'new int[n]'],
  lists: [
    'var l = new List<float>(4) { 1, 2 }; l.Insert(0, 3); l.AddRange(l); l.Remove(2); l.RemoveAll(x => x > 2); l.Reverse(); float sum = 0; l.ForEach(x => sum += x / 2);',
    'l.Count, l[0], l.IndexOf(1), sum, l.Find(x => x > 5), l.FindAll(x => x < 2).Count, l.ToArray().Length',
  ],
  'an index past a list': ['var l = new List<int>(4);', 'l[0]'],
  'a list that changes in its loop': ['var l = new List<int> { 1 }; foreach (var n in l) l.Remove(n);', '0'],
  'queues, stacks and sets': [
    'var q = new Queue<int>(); q.Enqueue(1); q.Enqueue(2); var s = new Stack<int>(q); var h = new HashSet<Point> { new Point(1, 2) };',
    'q.Dequeue(), q.Peek(), s.First(), s.Pop(), h.Add(new Point(1, 2)), h.Count',
  ],
  'an empty queue': ['', 'new Queue<int>().Dequeue()'],
  dictionaries: [
    'var d = new Dictionary<string, int> { { "a", 1 }, { "b", 2 } }; d["a"]++; string all = ""; foreach (var (k, n) in d) all += k + n;',
    'all, d.TryGetValue("c", out var c), c, d.Keys.Count, d.Values.Max(), d.Remove("a"), d.TryAdd("b", 0)',
  ],
  'a missing key': ['', 'new Dictionary<Mode, int>()[Mode.On]'],
  'a repeated key': ['', 'new[] { 1, 1 }.ToDictionary(n => n)'],
  'a null key': ['', 'new Dictionary<string, int>().ContainsKey(null)'],
  linq: [
    'int calls = 0; var q = Enumerable.Range(1, 6).Where(n => ++calls > 0 && n % 2 == 0); int before = calls; int first = q.First(); int after = calls;',
    'before, first, after, q.OrderByDescending(n => n).Skip(1).Take(1).ToList()[0], q.Concat(q).Distinct().Count(), q.All(n => n > 1), q.Any(n => n > 6), new object[] { 1, "a" }.OfType<string>().Last(), q.SelectMany(n => q).Count()',
  ],
  'the first of nothing': ['', 'new int[0].First()'],
  'a query of null': ['List<int> l = null;', 'l.Any()'],
  maths: ['', 'Math.Abs(-2), Math.Clamp(7, 0, 5), Math.Round(2.5), Math.Floor(-1.5), Math.Sqrt(16), Math.Max(1, 2f)'],
};
