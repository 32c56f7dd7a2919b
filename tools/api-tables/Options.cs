using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Ghostref.ApiTables;

sealed class Options
{
    public const string Usage = """
        Usage: npm run api-tables -- [OPTION]... TABLE=FOLDER[,FOLDER]...

        Each FOLDER holds one version of a library, as sources or assemblies. Where versions differ, the first wins.
        A table's first folder is a reference for the tables after it.

          --references FOLDER   sources or assemblies that the libraries use, the .NET class library first
          --define A,B          preprocessor symbols
          --namespaces A,B.*    keep only these namespaces
          --exclude A,B.*       leave out these namespaces
          --threads             mark the members that Unity binds to the main thread (needs sources)
          --out FOLDER          where the tables go (default: data)
        """;

    public List<(string Name, string[] Folders)> Tables { get; } = [];
    public List<string> References { get; } = [];
    public List<string> Defines { get; } = [];
    public bool MarkThreads { get; private set; }
    public string Output { get; private set; } = "data";
    readonly List<string> included = [];
    readonly List<string> excluded = [];

    public static Options Parse(string[] args)
    {
        var options = new Options();
        var rest = new Queue<string>(args);
        while (rest.TryDequeue(out var argument))
        {
            string Value() => rest.TryDequeue(out var value) ? value : throw new ArgumentException($"{argument} needs a value.");
            switch (argument)
            {
                case "--references": options.References.Add(Value()); break;
                case "--define": options.Defines.AddRange(Value().Split(',')); break;
                case "--namespaces": options.included.AddRange(Value().Split(',')); break;
                case "--exclude": options.excluded.AddRange(Value().Split(',')); break;
                case "--threads": options.MarkThreads = true; break;
                case "--out": options.Output = Value(); break;
                default: options.Tables.Add(ParseTable(argument)); break;
            }
        }
        return options.Tables.Count > 0 ? options : throw new ArgumentException("Name at least one table.");
    }

    /// <summary>A global type is left out: it would hide a type of that name in every project, whatever it installs.</summary>
    public bool Includes(INamedTypeSymbol type)
    {
        if (type.ContainingNamespace.IsGlobalNamespace) return false;
        var name = type.ContainingNamespace.ToDisplayString();
        bool Matches(string pattern) => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);
        return (included.Count == 0 || included.Any(Matches)) && !excluded.Any(Matches);
    }

    static (string, string[]) ParseTable(string argument)
    {
        var match = Regex.Match(argument, @"^(\w[\w-]*)=(.+)$");
        if (!match.Success) throw new ArgumentException($"{argument} is neither an option nor TABLE=FOLDER.");
        return (match.Groups[1].Value, match.Groups[2].Value.Split(','));
    }
}
