using Microsoft.CodeAnalysis.Text;

namespace Ghostref.Judge;

/// <summary>Finds the errors that a change adds to code that may have some already, for want of a reference.</summary>
sealed class ErrorComparison(Project project)
{
    /// <summary>A fix may repeat a name that was unresolved before it. That is no new error.</summary>
    static readonly HashSet<string> UnresolvedName = ["CS0103", "CS0117", "CS0234", "CS0246", "CS1061"];

    readonly Dictionary<string, CompileError[]> baselines = [];

    public List<CompileError[]> NewIn(IEnumerable<Variant> variants) => [.. variants.Select(NewIn)];

    CompileError[] NewIn(Variant variant)
    {
        var texts = variant.Files.ToDictionary(file => file.Path, file => file.Text);
        var before = variant.Defines is null ? project : project.With(texts.Keys, tree => Redefined(tree, variant.Defines));
        var after = before.With(texts.Keys, tree => tree.WithChangedText(SourceText.From(texts[tree.FilePath])));
        CompileError[] ErrorsOf(Project version) => variant.IsLocal ? version.ErrorsIn(texts.Keys) : version.Errors();

        var key = variant is { IsLocal: false, Defines: null } ? "" : string.Join('\n', [$"{variant.IsLocal}", .. texts.Keys, .. variant.Defines ?? []]);
        if (!baselines.TryGetValue(key, out var known)) baselines[key] = known = ErrorsOf(before);
        return Added(known, ErrorsOf(after));
    }

    static SyntaxTree Redefined(SyntaxTree tree, string[] defines) =>
        CSharpSyntaxTree.ParseText(tree.GetText(), ((CSharpParseOptions)tree.Options).WithPreprocessorSymbols(defines), tree.FilePath);

    /// <summary>Lines move, so errors are matched by file and wording, and counted.</summary>
    static CompileError[] Added(CompileError[] before, CompileError[] after)
    {
        var known = before.CountBy(error => error with { Line = 0 }).ToDictionary();
        var added =
            from error in after
            group error by error with { Line = 0 } into alike
            let count = known.GetValueOrDefault(alike.Key)
            where count == 0 || !UnresolvedName.Contains(alike.Key.Code)
            from error in alike.Skip(count)
            select error;
        return [.. added];
    }
}
