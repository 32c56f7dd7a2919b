using Ghostref;
using Ghostref.ApiTables;

try
{
    var options = Options.Parse(args);
    var references = CodeFolder.LoadAll(options.References, options.Defines);
    foreach (var (name, folders) in options.Tables)
    {
        var table = new Table();
        List<MetadataReference> newest = [];
        HashSet<string> preferred = [];
        foreach (var (index, path) in folders.Index())
        {
            var folder = CodeFolder.Load(path, references, options.Defines);
            var threads = index == 0 && options.MarkThreads ? new ThreadFacts(folder.Compilation) : null;
            var types = VisibleApi.TypesOf(folder).Where(options.Includes).ToList();
            if (index == 0) preferred.UnionWith(types.Select(TypeNotation.FullKeyOf));
            foreach (var type in types)
                table.Add(new RowWriter(type, threads).Entry(isSecondary: !preferred.Contains(TypeNotation.FullKeyOf(type))));
            if (index == 0) newest.AddRange(folder.References);
        }
        if (table.Count == 0) throw new ArgumentException($"No public type was found for the table {name}.");
        table.Write(Path.Combine(options.Output, name));
        references.AddRange(newest);
        Console.WriteLine($"{name}: {table.Count} types");
    }
    Table.WriteIndex(options.Output);
    return 0;
}
catch (ArgumentException error)
{
    Console.Error.WriteLine($"{error.Message}\n\n{Options.Usage}");
    return 2;
}
