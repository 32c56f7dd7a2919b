namespace Ghostref.Judge;

/// <summary>The judged code, as one compilation for each assembly. An assembly comes after those that it sees.</summary>
sealed class Project
{
    readonly List<CSharpCompilation> compilations = [];

    public Project(ProjectInput input)
    {
        var references = References.For(input.Framework, input.References, input.Defines);
        foreach (var assembly in input.Assemblies)
        {
            if (!LanguageVersionFacts.TryParse(assembly.LanguageVersion, out var version))
                throw new ArgumentException($"{assembly.LanguageVersion} is not a version of C#.");
            var parsing = new CSharpParseOptions(version, DocumentationMode.None, preprocessorSymbols: [.. input.Defines, .. assembly.Defines]);
            var usings = new SourceInput($"{assembly.Name}.usings", string.Concat(assembly.Usings.Select(name => $"global using {name};\n")));
            var trees = assembly.Files.Append(usings).Select(file => CSharpSyntaxTree.ParseText(file.Text, parsing, file.Path)).ToList();
            var seen = compilations.Where(other => assembly.Sees.Contains(other.AssemblyName)).Select(other => other.ToMetadataReference());
            var isProgram = trees.Any(tree => tree.GetCompilationUnitRoot().Members.Any(SyntaxKind.GlobalStatement));
            var options = CodeFolder.LibraryOptions.WithOutputKind(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary);
            compilations.Add(CSharpCompilation.Create(assembly.Name, trees, [.. references, .. seen], options));
        }
    }

    Project() { }

    public IEnumerable<SemanticModel> Models() =>
        from compilation in compilations
        from tree in compilation.SyntaxTrees
        where tree.FilePath.EndsWith(".cs")
        select compilation.GetSemanticModel(tree);

    public CompileError[] Errors() => CompileError.Among(compilations.SelectMany(AllDiagnostics));

    public CompileError[] ErrorsIn(IEnumerable<string> paths) =>
        CompileError.Among(
            from compilation in compilations
            from tree in compilation.SyntaxTrees
            where paths.Contains(tree.FilePath)
            from diagnostic in compilation.GetSemanticModel(tree).GetDiagnostics()
            select diagnostic);

    /// <summary>The project with other trees in place of those at the paths.</summary>
    public Project With(IReadOnlyCollection<string> paths, Func<SyntaxTree, SyntaxTree> change)
    {
        var changed = new Project();
        var replaced = new Dictionary<Compilation, CSharpCompilation>();
        foreach (var original in compilations)
        {
            var compilation = original;
            foreach (var tree in original.SyntaxTrees.Where(tree => paths.Contains(tree.FilePath)))
                compilation = compilation.ReplaceSyntaxTree(tree, change(tree));
            foreach (var reference in original.References.OfType<CompilationReference>())
                if (replaced.TryGetValue(reference.Compilation, out var newer))
                    compilation = compilation.ReplaceReference(reference, newer.ToMetadataReference());
            if (compilation != original) replaced[original] = compilation;
            changed.compilations.Add(compilation);
        }
        return changed;
    }

    // Stage by stage, so that an error in a declaration cannot hide those in the bodies.
    static IEnumerable<Diagnostic> AllDiagnostics(Compilation compilation) =>
        [.. compilation.GetParseDiagnostics(), .. compilation.GetDeclarationDiagnostics(), .. compilation.GetMethodBodyDiagnostics()];
}
