namespace Ghostref.Judge;

/// <summary>Loads each set of references once, so that a run over many small projects shares their symbols.</summary>
static class References
{
    static readonly Dictionary<string, List<MetadataReference>> loaded = [];

    public static string Bundled(string name) => Path.Combine(AppContext.BaseDirectory, "references", name);

    public static List<MetadataReference> For(string framework, string[] folders, string[] defines)
    {
        var key = string.Join('\n', [framework, .. folders, .. defines]);
        if (!loaded.TryGetValue(key, out var references))
            loaded[key] = references = CodeFolder.LoadAll([Bundled(framework), Bundled("libraries"), .. folders], defines);
        return references;
    }
}
