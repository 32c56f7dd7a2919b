using System.Reflection.PortableExecutable;

namespace Ghostref;

/// <summary>A folder of C# sources or assemblies, at any depth. Nothing in it is emitted or run.</summary>
sealed record CodeFolder(CSharpCompilation Compilation, IReadOnlyList<MetadataReference> Assemblies)
{
    public static readonly CSharpCompilationOptions LibraryOptions =
        new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true, assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default);

    /// <summary>What code that uses this folder must reference.</summary>
    public IEnumerable<MetadataReference> References =>
        Compilation.SyntaxTrees.IsEmpty ? Assemblies : Assemblies.Append(Compilation.ToMetadataReference());

    public static CodeFolder Load(string folder, IEnumerable<MetadataReference> references, IEnumerable<string> defines)
    {
        if (!Directory.Exists(folder)) throw new ArgumentException($"{folder} is not a folder.");
        var options = new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.None, preprocessorSymbols: defines);
        var trees = FilesIn(folder, "*.cs").AsParallel().AsOrdered()
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), options, path)).ToList();
        var assemblies = FilesIn(folder, "*.dll").Where(IsManaged)
            .Select(MetadataReference (path) => MetadataReference.CreateFromFile(path)).ToList();
        var name = Path.GetFullPath(folder).Replace(Path.DirectorySeparatorChar, '.').Replace(':', '.').Trim('.');
        return new(CSharpCompilation.Create(name, trees, references.Concat(assemblies), LibraryOptions), assemblies);
    }

    /// <summary>Loads folders in order, each against those before it.</summary>
    public static List<MetadataReference> LoadAll(IEnumerable<string> folders, IEnumerable<string> defines)
    {
        List<MetadataReference> references = [];
        foreach (var folder in folders) references.AddRange(Load(folder, references, defines).References);
        return references;
    }

    static IEnumerable<string> FilesIn(string folder, string pattern) =>
        Directory.EnumerateFiles(folder, pattern, SearchOption.AllDirectories).Order(StringComparer.Ordinal);

    static bool IsManaged(string path)
    {
        using var reader = new PEReader(File.OpenRead(path));
        try
        {
            return reader.HasMetadata;
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }
}
