namespace Ghostref.ApiTables;

/// <summary>A member's row. Members of different versions are the same when their signatures are.</summary>
sealed record MemberEntry(string Name, string Signature, string Row, bool IsExtension);

/// <summary>A type's rows. <c>IsHusk</c> marks a removed type, which a library keeps, emptied, only to explain the error.</summary>
sealed record TypeEntry(string Namespace, string Key, string Row, bool IsHusk, IReadOnlyList<MemberEntry> Members);

/// <summary>The union of a library's versions, written as one file for each namespace.</summary>
sealed class Table
{
    const string ExtensionsKey = "(extensions)";
    static readonly StringComparer Ordinal = StringComparer.Ordinal;
    readonly Dictionary<(string Namespace, string Key), TypeEntry> types = [];

    public int Count => types.Count;

    public void Add(TypeEntry type)
    {
        var known = types.GetValueOrDefault((type.Namespace, type.Key), type);
        var (first, second) = known.IsHusk && !type.IsHusk ? (type, known) : (known, type);
        // A signature that did not resolve in one version would pass for another overload.
        var others = second.Members.Where(member => !member.Signature.Contains('?') || first.Members.All(own => own.Name != member.Name));
        var members = first.Members.Concat(others).DistinctBy(member => member.Signature);
        types[(type.Namespace, type.Key)] = first with { Members = [.. members] };
    }

    public void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var stale in Directory.GetFiles(folder, "*.txt")) File.Delete(stale);
        foreach (var group in types.Values.GroupBy(type => type.Namespace))
        {
            // The loader finds a block by binary search, so the order must be ordinal.
            var sorted = group.OrderBy(type => type.Key, Ordinal).ToList();
            var blocks = sorted.Select(TypeBlock);
            if (ExtensionRows(sorted) is [_, ..] rows) blocks = blocks.Prepend(Block(ExtensionsKey, rows));
            File.WriteAllText(Path.Combine(folder, $"{group.Key}.txt"), string.Join('\n', blocks));
        }
    }

    /// <summary>Lists, for each namespace, the tables that have a part of it.</summary>
    public static void WriteIndex(string root)
    {
        var rows =
            from folder in Directory.GetDirectories(root).Order(Ordinal)
            from file in Directory.GetFiles(folder, "*.txt")
            group Path.GetFileName(folder) by Path.GetFileNameWithoutExtension(file) into tables
            select $"{tables.Key}\t{string.Join(' ', tables)}\n";
        File.WriteAllText(Path.Combine(root, "index.txt"), string.Concat(rows.Order(Ordinal)));
    }

    static string TypeBlock(TypeEntry type) =>
        Block(type.Row, type.Members.OrderBy(member => member.Name, Ordinal).Select(member => member.Row));

    static List<string> ExtensionRows(IEnumerable<TypeEntry> types)
    {
        var rows =
            from type in types
            from member in type.Members
            where member.IsExtension
            group type.Key by member.Name into owners
            select $"{owners.Key}\t{string.Join(' ', owners.Distinct())}";
        return [.. rows.Order(Ordinal)];
    }

    static string Block(string head, IEnumerable<string> rows) => string.Concat(rows.Prepend(head).Select(row => $"{row}\n"));
}
